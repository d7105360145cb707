"""The nouns that a draft of rules looks for: English ones, and the commonest in some other languages."""

from typing import NamedTuple


class Noun(NamedTuple):
    """A kind of ground, the class that a draft gives it, and its keywords."""

    name: str
    broad_class: str  # empty for what is no natural ground
    keywords: str


# Phrases stand before the rules of their last words. Otherwise the first noun of a class is the one that names it.
NOUNS = (
    Noun("not logged", "", "existing well; old well; lost circulation; core loss; void; cavity"),
    Noun("soil and fill", "", "topsoil; top soil; fill; made ground; asphalt; concrete; mutterboden; remblai; muld"),
    Noun(
        "clay",
        "clay",
        "clay; cly; adobe; gumbo; mud; hardpan; hard pan; bentonite; marl; argile; marne; ton; mergel; klei; ler; "
        "arcilla; argilla",
    ),
    Noun("silt", "silt", "silt; slt; loam; loess; ash; limon; schluff; lehm; leem; limo"),
    Noun("sand", "sand", "sand; snd; *sand; dg; sable; zand; *zand; arena; sabbia"),
    Noun(
        "gravel",
        "gravel",
        "gravel; grvl; gvl; cobble; cobblestone; boulder; pebble; shingle; river rock; gravier; galet; kies; *kies; "
        "grind; grus; grava; ghiaia",
    ),
    Noun("till", "till", "till; diamict; diamicton; moraine; moraeneler; geschiebemergel; keileem"),
    Noun("peat", "peat", "peat; muck; gyttja; tourbe; torf; veen; turba"),
    Noun("rock", "rock", "rock; rck; bedrock; ledge; greenstone; graystone; bluestone; roche; fels; roca"),
    Noun("shale", "rock", "shale; slate; claystone; clay stone; mudstone; mudrock; siltstone; argillite; tonstein"),
    Noun("sandstone", "rock", "sandstone; sand stone; conglomerate; breccia; gr*ywacke; gres; sandstein"),
    Noun(
        "limestone",
        "rock",
        "limestone; lime stone; lime; dolomite; chalk; gypsum; coal; calcaire; craie; kalkstein; kalk; caliza",
    ),
    Noun(
        "volcanic rock",
        "rock",
        "basalt; lava; volcanic; metavolcanic; andesite; rhyolite; dacite; tuff; pumice; cinder; scoria; obsidian",
    ),
    Noun(
        "crystalline rock",
        "rock",
        "granite; granodiorite; diorite; gabbro; dolerite; diabase; peridotite; gneiss; schist; phyllite; marble; "
        "quartzite; quartz; qtz; chert; serpentine; serpentinite; amphibolite",
    ),
    Noun("soil", "", "soil; dirt; overburden"),
)
