"""One hill, as GDAL writes it in every way that surveys come. It is read truly, or refused."""

import itertools

import numpy as np
import pytest
import rasterio
import tifffile
from heightmap_files import METRES
from rasterio.crs import CRS
from rasterio.transform import from_origin
from rasterio.warp import transform
from sweeps import sweep

from valuenoise_addon.core import Heightmap, ValueNoiseError

pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")

FOOT, US_FOOT = 0.3048, 1200 / 3937
GAP = np.zeros(METRES.shape, bool)
GAP[:16, :32] = True
UTM = from_origin(500000, 5200000, 5, 5)


def write(path, stored=METRES, crs="EPSG:32632", place=UTM, mask=None, band=(), **options):
    shape = {"width": stored.shape[1], "height": stored.shape[0], "count": 1}
    options = {"driver": "GTiff", "dtype": stored.dtype.name, **shape, **options}
    with rasterio.open(path, "w", crs=crs, transform=place, **options) as file:
        for name, value in dict(band).items():
            setattr(file, name, [value])
        file.write(stored, 1)
        if mask is not None:
            file.write_mask(mask)
    return path


def assert_heights_are_gdals(path, unit=1, **options):
    with rasterio.open(path) as file:
        stored = file.read(1, masked=True).astype(float).filled(np.nan)
        expected = (stored * file.scales[0] + file.offsets[0]) * unit
    assert np.nanmax(expected) > np.nanmin(expected)
    survey = Heightmap.read(path, **options)
    np.testing.assert_allclose(survey.heights[::-1], expected, rtol=5e-7)
    return survey


LAYOUTS = {
    "strips": {"blockysize": 5},
    "tiles": {"tiled": True, "blockxsize": 32, "blockysize": 16},
    "sparse": {"tiled": True, "blockxsize": 16, "blockysize": 16, "sparse_ok": True},
    "big": {"bigtiff": "yes", "endianness": "big"},
    "cog": {"driver": "COG", "blocksize": 32},
}
TYPES = ("uint8", "int8", "int16", "uint16", "int32", "uint32", "int64", "float32", "float64")
CODECS = ("none", "deflate", "lzw", "packbits", "lzma", "zstd", "lerc")
MIXES = [
    (kind, layout, codec, predictor)
    for kind, layout, codec, predictor in itertools.product(TYPES, LAYOUTS, CODECS, (1, 2, 3))
    if predictor == 1 or (codec in ("deflate", "lzw") and (predictor == 2 or "float" in kind))
    if (layout, codec) != ("cog", "packbits") and (kind, codec) != ("int64", "lerc")
]
QUICK = [("float64", "cog", "lzw", 1), ("float32", "tiles", "deflate", 3)]
QUICK += [("int16", "big", "lzw", 2), ("float32", "sparse", "zstd", 1)]


@pytest.mark.parametrize(("kind", "layout", "codec", "predictor"), sweep(MIXES, QUICK))
def test_every_type_layout_and_compression(tmp_path, kind, layout, codec, predictor):
    stored = np.where(GAP, 1, METRES / (14 if "8" in kind else 1)).astype(kind)
    if layout == "cog":
        predictor = ("NO", "STANDARD", "FLOATING_POINT")[predictor - 1]
    options = {"compress": codec, "predictor": predictor, "nodata": 1, **LAYOUTS[layout]}
    path = write(tmp_path / "a.tif", stored, **options)
    try:
        whole = assert_heights_are_gdals(path)
    except ValueNoiseError as error:
        assert codec in ("zstd", "lerc")
        assert f"{codec.upper()} compression" in str(error) and "COMPRESS=DEFLATE" in str(error)
    else:
        region = (0.3, 0.2, 0.9, 0.8)
        assert whole.spacing == (5, 5) and Heightmap.read(path, region=region) == whole.crop(region)


def true_cell(crs, place):
    """The middle cell's sides, as chords on PROJ's ellipsoid."""
    columns, rows = np.array([[34.5, 35.5, 35, 35], [24, 24, 23.5, 24.5]])
    xs, ys = place.c + columns * place.a, place.f + rows * place.e
    longitudes, latitudes = transform(crs, 4326, xs, ys)
    points = np.transpose(transform(4979, 4978, longitudes, latitudes, [0] * 4))
    return np.linalg.norm(points[1] - points[0]), np.linalg.norm(points[3] - points[2])


SYSTEMS = {
    # a system: a longitude and latitude, and the metres in its unit of height
    "EPSG:32632": (10, 47, 1),
    "EPSG:25833": (7, 61, 1),
    "EPSG:27700+5701": (-4, 57, 1),
    "EPSG:2056+5728": (9, 46.5, 1),
    "EPSG:2154": (6, 45, 1),
    "EPSG:28992+5709": (5, 52, 1),
    "EPSG:5514": (15, 50, 1),
    "EPSG:2193": (170, -44, 1),
    "EPSG:6677": (139, 36, 1),
    "EPSG:6597+6360": (-121, 48, US_FOOT),
    "EPSG:6597": (-121, 48, US_FOOT),
    "EPSG:2927+5703": (-121, 46.5, 1),
    "EPSG:2992+8228": (-121, 44, FOOT),
    "EPSG:26910+6360": (-122, 46, US_FOOT),
    "EPSG:4326": (10, 60, 1),
    "EPSG:4269+6360": (-110, 40, US_FOOT),
    "EPSG:4326+5715": (10, -30, -1),
    "EPSG:4807": (2, 47, 1),
    "EPSG:3857": (10, 60, 1),
    "ESRI:102100": (10, -45, 1),
    "EPSG:3395": (10, 70, 1),
    "EPSG:3994": (170, -55, 1),
    "EPSG:3413": (-45, 61, 1),
    "EPSG:3031": (30, -87, 1),
    "EPSG:5041": (0, 65, 1),
    "EPSG:3034": (10, 50, 1),
    "EPSG:3978": (-95, 62, 1),
    "EPSG:3112": (134, -42, 1),
    "EPSG:3035": (10, 70, 1),
    "EPSG:5070": (-96, 26, 1),
    "EPSG:3577": (132, -43, 1),
    "EPSG:4087": (10, 55, 1),
    "EPSG:6933": (10, 50, 1),
    "ESRI:54009": (1, 60, 1),
    "ESRI:54008": (30, 40, 1),
    "+proj=merc +lat_ts=40 +datum=WGS84": (10, 60, 1),
    "+proj=stere +lat_0=-90 +lat_ts=-71 +datum=WGS84": (0, -60, 1),
    "+proj=stere +lat_0=40 +datum=WGS84": (20, 60, 1),
    "+proj=aeqd +lat_0=40 +datum=WGS84": (0, 70, 1),
    "+proj=ortho +lat_0=40 +datum=WGS84": (0, 70, 1),
    "+proj=tmerc +datum=WGS84": (12, 10, 1),
    "+proj=lcc +lat_1=30 +lat_2=60 +lat_0=40 +y_0=9e5 +units=ft +datum=WGS84": (0, 45, FOOT),
    "+proj=aea +lat_1=20 +lat_2=60 +lat_0=30 +x_0=1e6 +datum=WGS84": (0, 42, 1),
}
FORMS = ("geotiff", "auxiliary", "WKT1_ESRI", "WKT1_GDAL", "WKT2_2019")
QUICK = [("EPSG:6597+6360", "geotiff"), ("EPSG:3857", "WKT1_ESRI"), ("EPSG:3413", "geotiff")]


@pytest.mark.parametrize(("name", "form"), sweep(itertools.product(SYSTEMS, FORMS), QUICK))
def test_every_unit_and_projection(tmp_path, name, form):
    (longitude, latitude, unit), crs = SYSTEMS[name], CRS.from_user_input(name)
    (x,), (y,) = transform(4326, crs, [longitude], [latitude])
    place = from_origin(x, y, *[1 / 3600 if crs.is_geographic else 10] * 2)
    if form.startswith("WKT"):
        path = write(tmp_path / "a.asc", crs=None, place=place, driver="AAIGrid")
        path.with_suffix(".prj").write_text(crs.to_wkt(version=form), "utf-8")
    else:
        plain = {"profile": "BASELINE"} if form == "auxiliary" else {}
        path = write(tmp_path / "a.tif", crs=crs, place=place, **plain)
    survey = assert_heights_are_gdals(path, unit)
    assert survey.spacing == pytest.approx(true_cell(crs, place), rel=0.007)
    if survey.provenance.latitude is not None and name != "EPSG:4807":  # which is in grads
        assert survey.provenance.latitude == pytest.approx(latitude, abs=0.4)


@pytest.mark.parametrize("name", ["EPSG:8857", "ESRI:54030"])
def test_a_projection_of_unknown_stretch_is_refused(tmp_path, name):
    with pytest.raises(ValueNoiseError, match=r"stretches by an unknown amount.*gdalwarp"):
        Heightmap.read(write(tmp_path / "a.tif", crs=name))


def test_shear_and_a_size_that_changes_across_the_land_are_said(tmp_path):
    assert (
        "shears the land" in Heightmap.read(write(tmp_path / "a.tif", crs="ESRI:54008")).remarks[0]
    )
    wide = write(tmp_path / "a.tif", crs="EPSG:4326", place=from_origin(0, 70, 0.5, 0.5))
    assert "off at its edges" in Heightmap.read(wide).remarks[0]
    north = Heightmap.read(wide, region=(0, 46 / 47, 1, 1))
    assert north.spacing[0] == pytest.approx(55800 * np.cos(np.radians(69.5)), rel=0.002)


@pytest.mark.parametrize("inside", [True, False])
@pytest.mark.parametrize("layout", ["strips", "tiles", "cog"])
def test_a_mask_hides_what_gdal_hides(tmp_path, layout, inside):
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=inside):
        path = write(tmp_path / "a.tif", mask=~GAP, **LAYOUTS[layout])
    assert np.array_equal(np.isnan(assert_heights_are_gdals(path).heights[::-1]), GAP)


@pytest.mark.parametrize("options", [{}, {"profile": "BASELINE", "tfw": "yes"}])
def test_a_scale_an_offset_and_a_bands_unit_are_used(tmp_path, options):
    band, stored = {"scales": 0.1, "offsets": -20, "units": "ft"}, (METRES * 10).astype("i2")
    survey = assert_heights_are_gdals(write(tmp_path / "a.tif", stored, band=band, **options), FOOT)
    assert survey.provenance.unit == "feet" and survey.spacing == (5, 5)


@pytest.mark.parametrize(("vertical", "scale"), [((4096, 0, 1, 5703), 0.25), ((), 1)])
def test_a_z_scale_and_offset_count_with_a_vertical_system(tmp_path, vertical, scale):
    keys = (1024, 0, 1, 1, 3072, 0, 1, 26910, *vertical)
    tags = [
        (33550, "d", 3, (5, 5, 0.25)),
        (33922, "d", 6, (0, 0, 8, 5e5, 5e6, 100)),
        (34735, "H", 4 + len(keys), (1, 1, 1, len(keys) // 4, *keys)),
    ]
    tifffile.imwrite(tmp_path / "a.tif", METRES, extratags=tags)
    survey = assert_heights_are_gdals(tmp_path / "a.tif")
    assert survey.relief == pytest.approx(scale * np.ptp(METRES))
    assert ("Z scale of 0.25" in str(survey.remarks)) == (not vertical)


@pytest.mark.parametrize(("name", "driver"), [("a.tif", "GTiff"), ("a.png", "PNG")])
def test_a_world_file_gives_a_plain_picture_its_size(tmp_path, name, driver):
    options = {"profile": "BASELINE", "tfw": "yes"} if driver == "GTiff" else {"worldfile": "yes"}
    with rasterio.Env(GDAL_PAM_ENABLED=False):
        place = from_origin(5e5, 5e6, 4, 6)
        path = write(tmp_path / name, METRES.astype("u2"), None, place, driver=driver, **options)
    assert assert_heights_are_gdals(path).spacing == (4, 6)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Projection STATEPLANE\nFipszone 4601\nDatum NAD83\nUnits FEET\nZunits NO\n", US_FOOT),
        ("Projection UTM\nZone 10\nDatum NAD83\nUnits METERS\nZunits FEET\n", US_FOOT),
        ("Projection GEOGRAPHIC\nDatum WGS84\nUnits DD\nZunits METERS\n", 1),
        (
            "Projection ALBERS\nDatum NAD83\nUnits METERS\nParameters\n29 30 0.0 /* 1st\n"
            "45 30 0.0 /* 2nd\n-96 0 0.0 /* meridian\n23 0 0.0 /* origin\n0.0 /* x\n0.0 /* y\n",
            1,
        ),
    ],
)
def test_an_arcinfo_prj_is_read_as_gdal_reads_it(tmp_path, text, unit):
    place = from_origin(9, 60, 0.1, 0.1) if "DD" in text else from_origin(4e5, 2e5, 10, 10)
    path = write(tmp_path / "a.asc", METRES / 100, None, place, driver="AAIGrid")
    (tmp_path / "a.PRJ").write_text(text)
    with rasterio.open(path) as file:
        expected = true_cell(file.crs, place)
    assert assert_heights_are_gdals(path, unit).spacing == pytest.approx(expected, rel=0.005)


def test_gdals_xyz_is_read(tmp_path):
    path = write(tmp_path / "a.xyz", driver="XYZ", add_header_line="yes", column_separator=",")
    assert assert_heights_are_gdals(path).spacing == (5, 5)


def test_a_damaged_block_is_never_flat_land(tmp_path):
    for codec in ("deflate", "lzw"):
        path = write(tmp_path / "a.tif", METRES.astype(float), compress=codec, **LAYOUTS["tiles"])
        whole = path.read_bytes()
        path.write_bytes(whole[:3000] + b"\xff" * 3000 + whole[6000:])
        with pytest.raises(ValueNoiseError, match="damaged"):
            Heightmap.read(path)
