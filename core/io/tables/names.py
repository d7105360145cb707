"""The usual names of fields, as `fields.bare` spells them. In each list the likelier names come first."""


def _with(stems: str, qualifiers: str) -> tuple[str, ...]:
    """Return each stem alone, and with each qualifier before or after it."""
    joined = (name for word in qualifiers.split() for stem in stems.split() for name in (stem + word, word + stem))
    return (*stems.split(), *joined)


_OF_A_PLACE = "coord coords coordinate point utm loc location collar pos position well hole bh"
LONGITUDES = _with("lon long lng longitude", "dd dec wgs84 collar loca")
LATITUDES = _with("lat latitude", "dd dec wgs84 collar loca")
X_NAMES = (*_with("x easting east", _OF_A_PLACE), "utme", "rechtswert", "locanate", "holenate")
Y_NAMES = (*_with("y northing north", _OF_A_PLACE), "utmn", "hochwert", "locanatn", "holenatn")
Z_NAMES = (*_with("z elevation elev altitude", "coord coordinate point loc location pos position sample"), "rl")
GEOMETRY_NAMES = ("wkt", "wktgeom", "geometry", "geom")
PLACE_NAMES = (*X_NAMES, *Y_NAMES, *LONGITUDES, *LATITUDES, "id", "fid", "objectid", *GEOMETRY_NAMES)
CRS_NAMES = ("epsg", "epsgcode", "crs", "srid", "srs")
SYSTEM_NAMES = (  # of fields that name the system in words
    *_with("datum", "horizontal horiz hor h xy coord coordinate latlong geodetic map")[1:],
    *("coorddatumcd", "deccoorddatumcd", "coordinatesystem", "coordsys", "projection", "locagref", "holegref"),
)

COLLAR_NAMES = (
    *_with("collar ground surface groundsurface landsurface", "z elevation elev rl level height altitude"),
    *("gl", "locagl", "holegl", "gse", "lsd", "terrain", "dem", "gok", "maaiveld", "kb", "hgs", "cota"),
)
HOLE_NAMES = (
    *_with("hole borehole drillhole well bore boring", "id name no nr number num code ref"),
    *("bhid", "dhid", "bh", "bhno", "bhname", "locaid", "uwi", "bohrung", "sondage", "forage", "sondeo", "obsid"),
)
HOLE_WORDS = frozenset(("hole", "borehole", "drillhole", "well", "bore", "boring", "bh", "dh", "bohrung", "sondage"))
KEY_WORDS = ("id", "no", "nr", "num", "number", "nummer", "numero", "name", "naam", "code", "key", "ref", "label")
COUNTER_WORDS = ("id", "no", "nr", "num", "number", "key", "seq", "sequence", "index", "order", "row", "record")
LOOSE_HOLE_NAMES = (*_with("location site station point", "id name no"), "name", "id")  # or those of samples
DEPTH_NAMES = (
    *_with("depth", "sample mid measured"),
    *("md", "dept", "mbgl", "mbgs", "tiefe", "teufe", "profondeur", "profundidad", "diepte"),
)
TOTAL_DEPTH_NAMES = (
    *_with("depth", "total max final hole end ending drill drilled borehole bore well totaldrill"),
    *("td", "eoh", "eohdepth", "locafdep", "holefdep", "holelength", "totallength", "endteufe", "endtiefe"),
    *("einddiepte", "profondeurtotale", "profondeurfinale", "profundidadtotal"),
)
TOP_NAMES = (
    *_with("from top start upper", "depth z elevation elev interval layer lith"),
    *("mfrom", "depthtotop", "depth1", "geoltop", "von", "desde"),
)
BOTTOM_NAMES = (
    *_with("to bottom base bot end lower", "depth z elevation elev interval layer lith"),
    *("mto", "depthtobottom", "depthtobase", "depth2", "geolbase", "bis", "hasta"),
)
THICKNESS_NAMES = ("thickness", "thick", "length")
STATION_NAMES = ("at", "atdepth", "surveydepth", *DEPTH_NAMES, "distance", "dist", *TOP_NAMES)
AZIMUTH_NAMES = (
    *_with("azimuth azim azi az bearing", "collar hole grid true"),
    "brg",
    "azm",
    "azimut",
    "trend",
    "direction",
)
DIP_NAMES = _with("dip plunge", "collar hole angle")
INCLINATION_WORDS = ("inclination", "incl", "inclinaison", "neigung", "zenith")
INCLINATION_NAMES = (*_with("inclination incl inc", "collar hole angle"), *INCLINATION_WORDS)

CLASS_NAMES = (
    *_with("facies lithology litho lith rock soil class", "code type name class id"),
    *("code", "category", "hydrofacies", "lithofacies", "lith1", "material", "geology", "formation", "uscs", "geolleg"),
)
CLASS_WORDS = ("facies", "lithology", "litho", "lith", "lithologie", "litologia", "rock", "soil", "uscs", "graphic")
VALUE_NAMES = ("value", "val", "var")
BOOKKEEPING_NAMES = (
    *("fold", "date", "year", "sampleid", "sampleno", *TOTAL_DEPTH_NAMES),
    *("comment", "comments", "note", "notes", "remark", "remarks"),
)
