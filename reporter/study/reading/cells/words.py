"""What the labels of a table mean, in Spanish, Portuguese and English."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from reporter.letters import unaccented
from reporter.study.options import clean_text

# A plain count of people, or whatever else a column named only after a sex holds.
COUNT = ""
# Shares, ratios and the like, which are never read.
DERIVED = "derivado"

# "m" waits for its neighbours, and "sons" is male only beside daughters.
SexWord = Literal["male", "female", "both", "unknown", "m", "sons"]

_MARK = re.compile(r"(\s+\w{1,2}/|(?<=\D)\d/|\s*[(\[](\d|[a-ep])[)\]]|\s*[*†‡¹²³⁴⁵ᵃᵇᶜ]+)+$")
UNKNOWN = (
    r"ignorad[ao]s?|ign|ignor|desconocid[ao]s?|desconhecid[ao]s?|unknown|unk|unspecified|ne|nsp"
    r"|ns n[rc]|in(determinad|definid|especificad)[ao]s?|undetermined|missing|se ignora|^n e$"
    r"|(no|nao|not|sin|sem) (espec\w*|declara\w+|informa\w+|stated|specified|reported|sabe|known"
    r"|dat[ao]s?|edad|idade|determina\w+|indica\w+|consta|consignad[ao]|identifica\w+|respuesta"
    r"|responde|precisa\w+|definid[ao]|conocid[ao])"
)
_SEXES: dict[SexWord, str] = {
    "both": r"ambos( los| os)? sexos|ambos|both sexes|both|(hombres|varones) y mujeres",
    "male": r"hombres?|varon(es)?|masculin[oa]s?|masc|homens|homem|males?|men|boys|ninos|^[hv]$",
    "female": (
        r"(?<!de )(?<!las )(?<!por )mujer(es)?|fem[ei]nin[oa]s?|fem|mulher(es)?|females?|women"
        r"|hembras?|girls|ninas|hijas|filhas|daughters|^f$"
    ),
    "unknown": rf"^(sexo? )?({UNKNOWN})$",
    "m": r"^m$",
}
_BORN = r"nacid[oa]s|nascid[oa]s|ever born|born|ceb|hnv|tenid[oa]s|tid[oa]s"
_SURVIVING = r"s(obre|uper)viv\w*|surviv\w+|hs|cs"
_ALIVE = r"viv[oa]s?|alive|living|sobreviv\w+|surviving"
_DEAD = r"fall?ecid[oa]s?|muert[oa]s?|mort[oa]s?|dead|deceased"
_ORPHAN = r"huerfan[oa]s|orfaos|orphan(s|ed)"
_WIDOWED = r"viud[oa]s|viuv[oa]s|widowed"
_SHARE = r"proporcion|proporcao|proportion"
_PARENTS = {"madre": r"madres?|maes?|mothers?", "padre": r"padres?|pais?|fathers?"}
# Each measure with the words that a label must all have. The first that fits is taken.
_MEASURES: list[tuple[str, tuple[str, ...]]] = [
    ("proporcion_madre_viva", (_SHARE, _PARENTS["madre"], _ALIVE)),
    ("proporcion_padre_vivo", (_SHARE, _PARENTS["padre"], _ALIVE)),
    ("relacion", (r"relacion(es)?|ratios?|razao", _SURVIVING)),
    (
        "qx",
        (r"n? ?q ?x( n)?|probabilidad(es?)?( de (morir|muerte|morte))?|probability( of dying)?",),
    ),
    (DERIVED, (rf"{_SHARE}|razon|razao|ratio|indice|index|relacion|porcent\w+|percent\w*|pct|%",)),
    (DERIVED, (r"tgf|tfr",)),
    (DERIVED, (r"tasas?|taxas?|rates?|promedio|media|mean|average|acumulad[oa]s?|esperan[cz]a",)),
    (DERIVED, (r"n? ?[mdpaets] ?x( n)?|n l ?x|l ?x n|person years|estacionaria|expectancy",)),
    ("lx", (r"l ?x|survivors",)),
    ("mujeres_declaran_nacidos_vivos", (r"mujeres( que)? declara\w+", _BORN)),
    ("mujeres_declaran_sobrevivientes", (r"mujeres( que)? declara\w+", _SURVIVING)),
    ("madre_viva", (_PARENTS["madre"], rf"(no|nao|not) ({_ORPHAN})")),
    ("padre_vivo", (_PARENTS["padre"], rf"(no|nao|not) ({_ORPHAN})")),
    ("madre_fallecida", (_PARENTS["madre"], f"{_DEAD}|{_ORPHAN}")),
    ("padre_fallecido", (_PARENTS["padre"], f"{_DEAD}|{_ORPHAN}")),
    ("madre_viva", (_PARENTS["madre"], _ALIVE)),
    ("padre_vivo", (_PARENTS["padre"], _ALIVE)),
    ("fallecidos", (_DEAD,)),
    ("sobrevivientes", (rf"{_SURVIVING}|a[ck]?tualmente vivos|vivos a[ck]?tualmente|living",)),
    ("nacidos_vivos", (_BORN,)),
    ("sobrevivientes", (r"((hij|filh)[oa]s|children) viv[oa]s|children alive",)),
    ("no_viudos", (rf"(no|nao|not|never|nunca) ({_WIDOWED})|(conyuge|conjuge|spouse) ({_ALIVE})",)),
    ("viudos", (_WIDOWED,)),
    ("alguna_vez_unidos", (r"algun?m?a vez (unid|casad)[oa]s|ever married|no solter[oa]s",)),
    ("solteros", (r"soltei?r[oa]s|single|never married",)),
    ("contrayentes", (r"espos[oa]s|contrayentes|brides|grooms|noiv[oa]s",)),
    ("declarantes", (r"declarantes|respondents|informantes|entrevistad[oa]s|respondentes",)),
    ("nacimientos", (r"nacimientos|nascimentos|births",)),
    ("defunciones", (r"defunci(on|ones)|muertes|obitos|mortes|deaths|decesos",)),
    ("migracion", (r"migracion|migracao|migration|migrantes|saldo( migratorio)?",)),
]
# The sex that the gender of a word tells, when no other word does.
_GENDERED: dict[SexWord, str] = {
    "female": r"soltei?ras|esposas|brides|noivas",
    "male": r"soltei?ros|esposos|grooms|noivos",
    "sons": r"hijos|filhos|sons",
}
TOTAL = r"total(es)?|totais|tot|tod[oa]s|all|suma"
_NEUTRAL = (
    r"sexo (\w+ )?al nacer"
    r"|poblacion(es)?|pob|populacao|population|pop|personas|pessoas|persons|people|habitantes"
    r"|censad[oa]s?|residentes?|sexos?|sex|genero|gender|numero|num|n|no|number|cantidad|casos"
    r"|count|cuenta|conteo|quantidade|qtde?|frecuencia|freq|valor(es)?|values?|absolutos?|general|geral|hij[oa]s|filh[oa]s"
    r"|children|sons|viv[oa]s|alive|de|del|do|da|of|la|las|el|los|en|em|in|por|by|con|com|with|y|e"
    r"|x|segun|ultimo|last|ani?os?|year|net[ao]?|liquida|registrad[oa]s|primer|first|edad(es)?"
    r"|idade|age|grupos?|miles|mil|milhares|thousands|conclusion|continuacion|^(cuadro|tabla"
    rf"|tabela|table) \w+|^[a-z](?= )|{TOTAL}"
)
# "Todas las causas" is a total, and Todos los Santos a place.
_DIVISIONS = (
    r"causas|causes|regiones|regioes|regions|provincias|departamentos|municipios|comunas|distritos"
    r"|entidades|estados|zonas|areas|nacionalidades"
)
_CODE = r"([a-z]?\d+|[ivx]+)"
CHILDREN = r"(hij|filh)[oa]s [eyou] (hij|filh)[oa]s|sons and daughters"
_AGE_HEAD = r"edad(es)?|idades?|ages?|agegrp|agegroup|etari[oa]s?|^x$|duracion|duracao|duration"
_NO_AGE = rf"mediana?|media|mean|{UNKNOWN}"
_KEY_HEAD = (
    r"^(ani?o|year|time|periodo|period|fecha|date|sexo?|genero|gender|area|zona|region|regiao|uf"
    r"|departamento|depto|dpto|provincia|municipio|comuna|distrito|entidad|estado|pais|country"
    r"|location|variant|patron|ubigeo|cod\w*|clave|cve|id)\b|\b(id|code|codigo|year|period)$"
)


@dataclass(frozen=True)
class Meaning:
    """`rest` is what a label says besides sex and measure: an area, a year, or nothing."""

    sex: SexWord | None
    measure: str
    rest: str

    @property
    def is_sex(self) -> bool:
        return bool(self.sex) and not self.rest


def unmarked(text: str) -> str:
    """Drop a call to a footnote, such as `a/`, `(1)` or `*`."""
    return _MARK.sub("", text[:300]) or text


@lru_cache(maxsize=50_000)
def fold(text: str) -> str:
    """Return the words of a label, in lower case and without accents or marks."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", unaccented(unmarked(text)))
    return " ".join(re.findall(r"[^\W_]+|%", parted.lower()))


def as_written(label: str, rest: str) -> str:
    """Return the part of a label that its `rest` is, with its own capitals and accents."""
    found = [x for x in re.finditer(r"[^\W_]+", label) if fold(x[0]) in rest.split()]
    whole = label[found[0].start() : found[-1].end()] if found else ""
    return next((x for x in (whole, " ".join(x[0] for x in found)) if fold(x) == rest), rest)


def has(pattern: str, words: str) -> bool:
    return _whole_words(pattern).search(words) is not None


def is_age_head(text: str) -> bool:
    return has(_AGE_HEAD, fold(text)) and not has(f"start|span|{_NO_AGE}", fold(text))


def is_about_age(text: str) -> bool:
    """Say whether a column so named gives the age again: its group, its code or its width."""
    said = meaning(text)
    first = re.match(rf"((grupos?|faixa|rango|tramo) (de )?)?({_AGE_HEAD})\b", fold(text))
    return bool(first) and not (said.sex or said.measure or has(_NO_AGE, fold(text)))


def is_sex_head(text: str) -> bool:
    return has(r"sexo?|genero|gender", fold(text))


def is_unit_head(text: str) -> bool:
    return has("^(unidade?|unit)", fold(text))


def is_caption(text: str) -> bool:
    """Say whether a head may be the name of the heads under it."""
    others = re.match(r"(causas?|mes|lugar|tipo|condicion|situacao|capitulo)\b", fold(text))
    return (is_key_head(text) or bool(others)) and not re.search(r"\d", text)


def is_year(text: str) -> bool:
    return re.fullmatch(r"[12]\d{3}", text) is not None


def sex_and_year(text: str) -> tuple[str, str] | None:
    """Part a head like `F_2019`, whose letter may be a sex."""
    found = re.fullmatch(r"([hvmf]) ([12]\d{3})", fold(text))
    return (found[1], found[2]) if found else None


def is_key_head(text: str) -> bool:
    """Say whether a column so named holds labels, even if they are numbers."""
    return re.search(_KEY_HEAD, fold(text)) is not None


def is_note(text: str) -> bool:
    start = r"(fuente|fonte|source|notas?|notes?|procesado|elabora\w+|continua\w*)\b|\w{1,2}/ |[(*]"
    return re.match(start, unaccented(text).lower()) is not None


@lru_cache(maxsize=50_000)
def is_whole(text: str) -> bool:
    """Say whether the name of an area stands for all the others."""
    whole = (
        rf"({TOTAL})( (del? |do |de la )?(pais|nacional|republica|general|geral|areas?))?"
        r"|(todo el |el )?pais|nacional|national|republica|resumen|resumo|summary|ambas( \w+)?|"
        rf"|({_CODE} )*({TOTAL})( (de|l?[ao]s|of))* ({_DIVISIONS})( {_CODE})*"
    )
    return re.fullmatch(whole, fold(text)) is not None


@lru_cache(maxsize=50_000)
def meaning(label: str) -> Meaning:
    words = _whole_words(CHILDREN).sub("children", fold(label))
    coded = re.fullmatch(r"\d (\D+)", words)  # "1. Hombre"
    if coded and (said := meaning(coded[1])).sex and not (said.rest or said.measure):
        return said
    # The one pair of names that only a capital tells apart.
    if re.search(r"\bn?L\(?x", label):
        return Meaning(None, DERIVED, "")
    measure, needed = next(
        ((name, parts) for name, parts in _MEASURES if all(has(x, words) for x in parts)),
        (COUNT, ()),
    )
    rest = words
    for part in needed:
        rest = _whole_words(part).sub("", rest)
    rest = " ".join(rest.split())
    spoken = " ".join(_whole_words(f"(?!^[a-z] )({_NEUTRAL})").sub("", rest).split())
    sexes = [
        sex for sex, x in _SEXES.items() if has(x, rest) or has(x, spoken if x[-1] == "$" else "")
    ]
    for pattern in _SEXES.values():
        rest = _whole_words(pattern).sub("", rest)
    if not sexes:
        sexes = [sex for sex, pattern in _GENDERED.items() if has(pattern, words)][:1]
    rest = " ".join(_whole_words(f"{_NEUTRAL}|mujeres").sub("", rest).split())
    sex = sexes[0] if len(sexes) == 1 else "both" if sexes else None
    return Meaning(sex, measure, "" if sex and len(rest) == 1 and rest.isalpha() else rest)


@lru_cache(maxsize=200)
def _whole_words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")


def with_accents(label: str) -> tuple[str, str]:
    """Like `fold`, but it tells Peña from Pena."""
    letters = unicodedata.normalize("NFC", label).lower()
    return fold(label), "" if label.isascii() else "".join(
        x for x in letters if x.isalpha() and not x.isascii()
    )


def spelling(label: str) -> str:
    """Return what is left of a label without its case, accents, odd spaces or leading zeros."""
    plain = " ".join(unaccented(clean_text(label)).casefold().split())
    number = plain.removesuffix(".0")  # As a column with missing values is often exported.
    return (number.lstrip("0") or "0") if number.isdigit() else plain


def same_label(one: str, other: str) -> bool:
    return spelling(one) == spelling(other)


def is_code_or_name(value: str, label: str) -> bool:
    """Say whether a value is either half of a label like `110001 Alta Floresta`."""
    code, _space, name = label.partition(" ")
    return code.isdigit() and spelling(value) in (spelling(code), spelling(name.lstrip("- ")))


def is_code(text: str) -> bool:
    return text.isdigit() and (len(text) != 4 or text == "0000")
