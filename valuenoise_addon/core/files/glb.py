"""Binary glTF 2.0: textured triangles, which need no extension, so every importer reads them."""

import json
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..arrays import Array
from .png import png_bytes

_COMPONENTS = {"<u2": 5123, "<u4": 5125, "<f4": 5126}
_VERTICES, _INDICES = 34962, 34963
_LINEAR, _MIPMAPPED = 9729, 9987
_CLAMP, _REPEAT = 33071, 10497
_SPECULAR = "KHR_materials_specular"

ALPHA_CUTOFF = 0.3
"""Under a half, since mipmaps dilute a leaf's alpha and distant trees would go bare."""


@dataclass(frozen=True, eq=False)
class GltfMaterial:
    """A picture, as 8-bit sRGB with its top row first, on a surface that is no metal."""

    name: str
    pixels: Array
    roughness: float
    alpha: str = "OPAQUE"
    """OPAQUE, MASK or BLEND."""
    two_sided: bool = False
    repeats: bool = False
    specular: float = 1
    """Scales its reflection, for importers that know KHR_materials_specular."""


@dataclass(frozen=True, eq=False)
class Primitive:
    """Triangles of one material. They run anticlockwise, and v runs down the picture."""

    points: Array
    normals: Array
    uvs: Array
    triangles: Array
    material: GltfMaterial


Meshes = Mapping[str, Sequence[Primitive]]
"""The parts of each mesh, by its name."""


def glb_bytes(meshes: Meshes) -> bytes:
    """A file with a node at the origin for each mesh."""
    file = _GlbFile()
    scene: dict[str, object] = {}
    nodes = [
        file.add("nodes", name=name, mesh=file.mesh(name, parts)) for name, parts in meshes.items()
    ]
    if nodes:  # glTF allows no empty list
        scene["nodes"] = nodes
        file.add("buffers", byteLength=len(file.data))
    asset = {"version": "2.0", "generator": "Value Noise"}
    head = {"asset": asset, "extensionsUsed": [_SPECULAR], "scene": 0, "scenes": [scene]}
    text = json.dumps(head | file.lists, separators=(",", ":")).encode()
    chunks = {b"JSON": text + b" " * (-len(text) % 4), b"BIN\0": bytes(file.data)}
    body = b"".join(
        struct.pack("<I4s", len(data), name) + data for name, data in chunks.items() if data
    )
    return struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body


class _GlbFile:
    """Each method adds to one of the file's lists, and gives the new entry's index."""

    def __init__(self) -> None:
        self.lists: dict[str, list[dict[str, object]]] = {}
        self.data = bytearray()
        self._materials: dict[GltfMaterial, int] = {}

    def add(self, kind: str, /, **entry: object) -> int:
        self.lists.setdefault(kind, []).append(entry)
        return len(self.lists[kind]) - 1

    def mesh(self, name: str, parts: Sequence[Primitive]) -> int:
        primitives = []
        for part in parts:
            fields = {"POSITION": part.points, "NORMAL": part.normals, "TEXCOORD_0": part.uvs}
            indices = part.triangles.astype("<u2" if len(part.points) < 2**16 else "<u4")
            if part.material not in self._materials:
                self._materials[part.material] = self._material(part.material)
            primitives.append(
                {
                    "attributes": {key: self._attribute(values) for key, values in fields.items()},
                    "indices": self._accessor(indices.ravel(), _INDICES, type="SCALAR"),
                    "material": self._materials[part.material],
                }
            )
        return self.add("meshes", name=name, primitives=primitives)

    def _material(self, material: GltfMaterial) -> int:
        view, wrap = self._view(png_bytes(material.pixels)), _REPEAT if material.repeats else _CLAMP
        image = self.add("images", name=material.name, bufferView=view, mimeType="image/png")
        sampler = self.add(
            "samplers", magFilter=_LINEAR, minFilter=_MIPMAPPED, wrapS=wrap, wrapT=wrap
        )
        surface = {
            "baseColorTexture": {"index": self.add("textures", source=image, sampler=sampler)},
            "metallicFactor": 0,
            "roughnessFactor": material.roughness,
        }
        return self.add(
            "materials",
            name=material.name,
            pbrMetallicRoughness=surface,
            doubleSided=material.two_sided,
            alphaMode=material.alpha,
            extensions={_SPECULAR: {"specularFactor": material.specular}},
            **({"alphaCutoff": ALPHA_CUTOFF} if material.alpha == "MASK" else {}),
        )

    def _attribute(self, values: Array) -> int:
        values = values.astype("<f4")
        low, high = values.min(axis=0).tolist(), values.max(axis=0).tolist()
        return self._accessor(values, _VERTICES, type=f"VEC{len(low)}", min=low, max=high)

    def _accessor(self, values: Array, target: int, **more: object) -> int:
        view, component = self._view(values.tobytes(), target=target), _COMPONENTS[values.dtype.str]
        return self.add(
            "accessors", bufferView=view, componentType=component, count=len(values), **more
        )

    def _view(self, data: bytes, **more: object) -> int:
        start = len(self.data)
        self.data += data + bytes(-len(data) % 4)
        return self.add("bufferViews", buffer=0, byteOffset=start, byteLength=len(data), **more)
