"""Life tables, series and downloads whose relation to the estimate is known."""

from support.outside import download, life_table, prospects, series
from support.prose_cases import Case
from support.prose_cases.censuses import estimate
from support.synthetic import Mortality, survivors_table

MILDER, HARSHER = Mortality(-0.6, 1.0), Mortality(0.0, 0.95)
TRUE_TABLE = estimate("t", "life-table", 'survival = "l"', 'under_five = "two-groups"')


def case(name, tables, options='quoted = "q"', period="2000-2010", files=(), more="", **rest):
    """`files` renames tables, since a download's name tells its revision."""
    tables, names = {"l": survivors_table(), **tables}, dict(files)
    return Case(
        name,
        TRUE_TABLE + estimate("p", "projection-comparison", 'life_table = "t"', options) + more,
        tables,
        files={new: tables[old] for old, new in names.items()},
        edits=[("2000-2010", period), *((f'"{x}.csv"', f'"{y}"') for x, y in names.items())],
        **rest,
    )


def cases():
    yield case(
        "an-official-table",
        {"q": life_table("lx", "ex", male=MILDER, female=HARSHER)},
        keys={"q": 'period = "2000-2010"\ntitle = "Tablas oficiales"'},
        says=[
            "De las tablas oficiales se toman los valores de 2000-2010",
            "es mayor en todos los grupos de edad comparados para los hombres, y menor en todos",
            "para los hombres en el primer año de vida",
        ],
        never=["no coincide", "independiente"],
    )
    yield case(
        "the-same-table-and-a-later-one",
        {
            "q": life_table("qx"),
            "r": life_table("lx", "ex", male=None, female=Mortality(-0.35, 0.7)),
        },
        'quoted = ["q", "r"]',
        keys={"r": "period = 2020"},
        says=["prácticamente igual en todos", "no tiene fecha", "Ese tiempo no coincide"],
        never=["se aleja de 1 es de 1,00"],
    )
    yield case(
        "a-series-with-gaps",
        {"q": series((1995, 2000, 2005, 2010))},
        period="2003",
        says=["valor medio de 2003, con una interpolación", "es de 60,75 años para los hombres"],
    )
    revised = {"q": "WPP2024_Indicators.csv"}
    yield case(
        "estimates-and-projections",
        {"q": prospects(range(2000, 2030))},
        'against.a.quoted = "q"\nagainst.b = { quoted = "q", period = { from = 2010, to = 2011 } }',
        "2022-2025",
        revised,
        says=[
            "se refieren a Perú, según la variante media",
            "estimadas hasta 2023, y proyectadas después",
            "World Population Prospects 2024 (Perú, variante media)",
            "Son cifras estimadas, no proyectadas",
            "las cifras de las Naciones Unidas para 2010",
        ],
        never=["Peru", "Medium", "interpolación"],
    )
    variants = prospects([2024, 2025], variants=("Medium", "Lower 95 PI"))
    yield case(
        "two-variants",
        {"q": variants, "r": variants},
        'quoted = ["q", "r"]',
        "2025",
        revised | {"r": "WPP2024_Other.csv"},
        keys={"r": 'variant = "Lower 95 PI"'},
        says=["Son cifras proyectadas", "(límite inferior de predicción al 95 por ciento)"],
        never=["independiente"],
    )
    yield case(
        "rates-alone",
        {"q": download(9).read_text("utf-8")},
        period="2022",
        says=["Respecto de las cifras de la Human Mortality Database, la tasa de mortalidad"],
        never=["Son cifras", "Otras estimaciones y proyecciones"],
    )
    yield case(
        "adults-alone-and-not-the-headline",
        {"q": download(7).read_text("utf-8").replace("LE00.FE.IN", "AMRT.FE")},
        period="2022",
        more=estimate("m", "model-table", "level = 20"),
        keys={"q": 'area = "XFA"'},
        report='headline = "m"',
        says=["entre los 15 y los 60 años es de 79,4 por mil para las mujeres"],
    )
    nobody_dies = "edad,lx_mujeres\n0,1000\n1,1000\n5,1000\n10,1000\n"
    yield case(
        "no-ratio-can-be-taken",
        {"q": nobody_dies},
        says=["es mayor en todos los grupos"],
        never=["igual en todos"],
    )
    areas = "anio,region,hombres\n" + "".join(
        f"{x},Total país,70.5\n{x},Central,72.5\n" for x in (2004, 2005)
    )
    # Its first group is as the estimate's, and the others are not.
    tied = life_table("qx", male=HARSHER, female=None).splitlines(keepends=True)
    tied[1] = life_table("qx", female=None).splitlines(keepends=True)[1]
    yield case(
        "four-sources",
        {
            "q": areas,
            "r": "".join(tied),
            "s": prospects([2005], "68,BOL,,Bolivia (Plurinational State of)"),
            "u": life_table("lx"),
        },
        'quoted = ["q", "r", "s", "u"]',
        "2005",
        says=[
            "que la fuente da para «Total país»",
            "De las áreas de la tabla se leyó «Total país»",
            "se tomaron como esperanzas de vida",
            "menor en quince y prácticamente igual en dos",
            "Frente a la segunda tabla de referencia",
            "se refieren a Bolivia",
        ],
        never=["rimera serie", "Plurinational"],
    )
    yield case(
        "five-sources",
        {"q": "edad,estimacion,hombres\n" + "".join(f"0,Tabla {x},6{x}.5\n" for x in range(5))},
        says=["La comparación abarca también la tabla 2, la tabla 3 y la tabla 4"],
    )
