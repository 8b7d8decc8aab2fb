"""What a material's name says of its kind, in Italian, English, German, French and Spanish."""

import re
import unicodedata

from services.model.elements import MaterialKind


def _words(*, anywhere: str, whole: str) -> re.Pattern[str]:
    """Long words count inside compounds too, as in Massivholz; short ones only on their own."""
    return re.compile(rf"{anywhere}|(?<![a-z])(?:{whole})(?![a-z])")


_KINDS = {
    MaterialKind.TIMBER: _words(
        anywhere="timber|wood|lumber|glulam|spruce|douglas|legno|legname|lamellare|castagno|holz|fichte|madera|madeira|木",
        whole="pine|fir|larch|oak|abete|larice|rovere|pino|bsh|kvh|tanne|kiefer|larche|eiche"
        "|bois|sapin|epicea|meleze|chene|lamelle colle|abeto|roble|gl ?[0-9]{2}[hc]?|clt|lvl|x-?lam",
    ),
    MaterialKind.CONCRETE: _words(
        anywhere="concret|calcestruzzo|cemento armato|conglomerato cementizio|beton(?!stahl)|hormigon|混凝土",
        whole=r"cls|c\.a|stb|rck|h[amp]-? ?[0-9]{2}|l?c ?[0-9]{1,2} ?/ ?[0-9]{2,3}|[0-9]{4} ?psi",
    ),
    MaterialKind.STEEL: _words(
        anywhere="steel|acciaio|stahl(?!-?beton)|钢(?!筋混凝土)",
        whole="acier|acero|rebar|s ?(?:235|275|355|420|450|460)[a-z0-9]*|b ?(?:450|500|550) ?[abcs]?d?"
        "|fe ?b ?(?:38|44) ?k|fe ?(?:360|430|510)|a(?:36|572|992)(?:fy)?",
    ),
}
# These outrank the words above: a concrete block is masonry, and wood wool is insulation.
_OTHER = _words(
    anywhere="masonry|brick|muratura|laterizio|mauerwerk|ziegel|maconnerie|mamposteria|ladrillo|alumin|allumin"
    "|insulation|isolante|dammung|porenbeton|holzwolle|holzfaser|plywood|gypsum|cartongesso",
    whole="blocks?|blocc(?:o|hi)|brique|glass|vetro|glas|verre|vidrio|wool|osb",
)
# The strength classes do not describe these products, even where the name holds one.
_OUTSIDE_THE_CLASSES = _words(
    anywhere="light ?weight|leichtbeton|alleggerito|brettsperrholz|cross[ -]?laminated|contralaminada",
    whole="leggero|leger|ligero|clt|lvl|bsp|x-?lam",
)


def plain(name: str) -> str:
    """In lower case, without accents, and with single spaces for underscores and blanks."""
    letters = (letter for letter in unicodedata.normalize("NFKD", name) if not unicodedata.combining(letter))
    return " ".join("".join(letters).replace("_", " ").replace("–", "-").casefold().split())


def kinds_named(text: str) -> set[MaterialKind]:
    """`text` is plain."""
    if _OTHER.search(text):
        return {MaterialKind.OTHER}
    return {kind for kind, words in _KINDS.items() if words.search(text)}


def is_outside_the_classes(text: str) -> bool:
    return _OUTSIDE_THE_CLASSES.search(text) is not None
