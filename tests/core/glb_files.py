"""Reads .glb files by the specification, and has Khronos's validator check them."""

import io
import json
import os
import struct
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

VALIDATOR = Path(__file__).parents[2] / "build/node_modules/gltf-validator"
VALIDATE = """
const [validator, ...paths] = process.argv.slice(1);
const check = (path) => require(validator).validateBytes(new Uint8Array(fs.readFileSync(path)));
Promise.all(paths.map(check)).then((all) => console.log(JSON.stringify(all.map((r) => r.issues))));
"""


@dataclass
class Part:
    """Each array has a row for each triangle, and in that one for each corner."""

    corners: np.ndarray
    normals: np.ndarray
    uvs: np.ndarray
    material: dict
    pixels: np.ndarray

    def at(self, shares):
        """The points that have these shares of each triangle's corners, and their pixels."""
        u, v = np.einsum("nc,tcx->xtn", shares, self.uvs) % 1
        rows, columns = self.pixels.shape[:2]
        pixels = self.pixels[(v * rows).astype(int), (u * columns).astype(int)]
        return np.einsum("nc,tcx->tnx", shares, self.corners), pixels


def read(path):
    """The parts of each node, by its name."""
    data = Path(path).read_bytes()
    (length,) = struct.unpack_from("<I", data, 12)
    file, binary = json.loads(data[20 : 20 + length]), data[28 + length :]

    def view(entry):
        found = file["bufferViews"][entry["bufferView"]]
        return binary[found["byteOffset"] :][: found["byteLength"]]

    def values(number):
        entry = file["accessors"][number]
        kind = {5123: "<u2", 5125: "<u4", 5126: "<f4"}[entry["componentType"]]
        return np.frombuffer(view(entry), kind).reshape(entry["count"], -1)

    def part(primitive):
        triangles = values(primitive["indices"]).reshape(-1, 3)
        names = ("POSITION", "NORMAL", "TEXCOORD_0")
        material = file["materials"][primitive["material"]]
        texture = file["textures"][material["pbrMetallicRoughness"]["baseColorTexture"]["index"]]
        image = Image.open(io.BytesIO(view(file["images"][texture["source"]]))).convert("RGBA")
        fields = (values(primitive["attributes"][name])[triangles] for name in names)
        return Part(*fields, material, np.array(image))

    return {
        node["name"]: [part(each) for each in file["meshes"][node["mesh"]]["primitives"]]
        for node in file.get("nodes", ())
    }


def problems(paths):
    """The validator's errors and warnings."""
    validator = os.environ.get("GLTF_VALIDATOR") or (VALIDATOR.exists() and VALIDATOR)
    if not validator:
        pytest.skip("needs `npm install --no-save --prefix build gltf-validator`")
    done = subprocess.run(["node", "-e", VALIDATE, validator, *paths], capture_output=True)
    assert not done.returncode, done.stderr
    return [
        (Path(path).name, message["code"], message["pointer"])
        for path, issues in zip(paths, json.loads(done.stdout), strict=True)
        for message in issues["messages"]
        if message["severity"] < 2
    ]
