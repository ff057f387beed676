from support.prose_cases import Case
from support.registers import register_tables
from support.studies import groups, table
from support.synthetic import census_table, deaths_table

SMOOTH = '[estimate.s]\nmethod = "age-smoothing"\npopulation = "p"\n'
DATES = {"p": "date = 2005-04-20", "q": "date = 2015.3"}
OMISSION = "edad,hombres,mujeres\n0,0.1,0.08\n1-14,0.03,0.02\n15-64,0.05,0\n65+,-0.02,-0.01\n"
ZIGZAG = [round(9000 * 0.85**i * (0.9 if i % 2 else 1.1)) for i in range(17)]
FLAT = [1000] * 17


def cases():
    yield Case(
        "every step",
        f'{SMOOTH}omission = "o"\nother_census = "q"\ngrowth = "by-age"\ndate = 2010-06-30\n'
        "single_years = true",
        {"p": census_table(width=1), "q": census_table(10, growth=0.02), "o": OMISSION},
        DATES,
        says=[
            "se trasladó a junio de 2010 y se desagregó",
            "Una omisión negativa",
            "Los menores de un año conservan",
            "las edades de 10 a 69 años",
        ],
        never=["se extrapola", "la fijó el analista"],
    )
    yield Case(
        "own single years",
        f'{SMOOTH}smoothing = "none"\nsingle_years = "keep"\nomission = {{ male = 0.03 }}\n'
        "date = 2005-01-01\ngrowth_rate = 0.01",
        {"p": census_table(width=1)},
        DATES,
        says=["Se conservan sus edades simples", "0,30 años hacia atrás, hasta enero de 2005"],
        never=["Sprague", "fórmula", "negativa"],
    )
    yield Case(
        "one omission for both sexes",
        f'{SMOOTH}smoothing = "none"\nomission = "o"',
        {"p": census_table(), "o": "edad,omision\n0-4,0.08\n5+,0.03\n"},
        says=["va del 3,0 al 8,0 por ciento en cada sexo."],
    )
    formulas = ("carrier-farrag", "karup-king-newton", "united-nations", "strong", "strong")
    yield Case(
        "each formula",
        "".join(
            f'{SMOOTH.replace(".s]", f".s{i}]")}smoothing = "{x}"\n' for i, x in enumerate(formulas)
        ),
        {"p": table(groups(0, 80), hombres=ZIGZAG, mujeres=ZIGZAG)},
        says=["Naciones Unidas baja de", "de 10 a 69", "de 10 a 79"],
        never=["no mejora", "se trasladó"],
    )
    yield Case(
        "one sex, already smooth",
        f'{SMOOTH}other_census = "q"\ndate = 2016\n'
        '[estimate.again]\nmethod = "age-smoothing"\npopulation = "s"\nsmoothing = "none"\n'
        "date = 2016.001\ngrowth_rate = 0\nomission = 0.02",
        {"p": table(groups(0, 80), mujeres=FLAT), "q": table(groups(0, 80), mujeres=FLAT)},
        DATES,
        says=[
            "Ningún grupo cambia",
            "se extrapola",
            "La población ajustada de 2016",
            "casi coincide",
        ],
        never=["cada sexo", "personas ("],
    )
    yield Case(
        "an empty group, and nothing done",
        f'{SMOOTH}[estimate.same]\nlike = "s"\nsmoothing = "none"',
        {"p": table(groups(0, 80), hombres=[*ZIGZAG[:13], 0, *ZIGZAG[14:]])},
        says=["se tomó sin cambiar sus cifras"],
        never=["razones de edad baja"],
    )
    yield Case(
        "made less regular",
        f'{SMOOTH}smoothing = "strong"\nsmooth_from = 0',
        {"p": table(groups(0, 40), hombres=[1000 * 2**-i for i in range(9)])},
        says=["no mejora estos datos", "las edades de 0 a 39 años"],
    )
    yield Case(
        "under a table",
        f'{SMOOTH}smoothing = "none"\nomission = 0.04\n'
        '[estimate.t]\nmethod = "registered-deaths"\npopulation = "s"\ndeaths = "d"',
        register_tables(),
        {"p": "date = 2005"},
        says=["La población de 2005 se corrigió por una omisión de 4,0 por ciento."],
        never=["sin corregir ninguna"],
    )
    to_july = (
        f'{SMOOTH}smoothing = "none"\nomission = 0.04\ndate = 2005.5\ngrowth_rate = 0.01\n'
        '[estimate.t]\nmethod = "registered-deaths"\npopulation = "s"\ndeaths = "d"'
    )
    yield Case(
        "moved to its own date",
        to_july,
        register_tables(),
        {"p": "date = 2005.5"},
        says=["Ya es de la fecha que se pide, julio de 2005."],
        never=["se trasladó", "trasladada", "traslado"],
    )
    yield Case(
        "moved by a day",
        to_july,
        register_tables(),
        {"p": "date = 2005-07-01"},
        says=["se corrigió por una omisión de 4,0 por ciento. Las tablas", "casi coincide"],
    )
    yield Case(
        "examined, and under a completeness",
        f'{SMOOTH}[estimate.ages]\nmethod = "age-quality"\npopulation = "s"\n'
        '[estimate.c]\nmethod = "death-completeness"\nfirst = "s"\nsecond = "q"\ndeaths = "d"',
        {"p": census_table(), "q": census_table(10), "d": deaths_table(5, 75)},
        DATES,
        says=["una vez ajustada la población", "reflejan también ese tratamiento"],
        never=["tal como se contaron"],
    )
