"""The same text, tables and charts as a report, for pandoc and LaTeX.

Run as a script, it draws the charts, which is the part of the work that pandoc does not do.
"""

import pickle
import re
import sys
from pathlib import Path

_CHARTS = "charts.pickle"
_FOR_PDFLATEX = r"\usepackage{textalpha}\DeclareUnicodeCharacter{2212}{$-$}"


def prepare(study: Path, folder: Path) -> dict[str, list[list[object]]]:
    """Write the sources, and return the commands of each engine."""
    import reporter
    from reporter.document.compose import compose
    from reporter.document.model import Formula, Heading, Paragraph
    from reporter.publish.boxes import ChartBox, box_of, notes_of
    from reporter.publish.fonts import font_file

    document, parts, charts = compose(reporter.estimate(study)._outcome), [], {}
    for block in (*document.summary, *document.body):
        if isinstance(block, Heading):
            parts.append(f"<h{block.depth}>{block.text}</h{block.depth}>")
        elif isinstance(block, Paragraph):
            parts.append(f"<p>{block.html}</p>")
        elif isinstance(block, Formula):
            parts.append(f"<p>$${block.tex}$$</p>")
        else:
            if isinstance(box := box_of(block, 456), ChartBox):
                charts[path := folder / f"{block.anchor}.pdf"] = box.grafico, box.drawing_height
                parts.append(
                    f'<figure><img src="{path}"><figcaption>{block.title}</figcaption></figure>'
                )
            else:
                parts.append(_table(block.title, box.cuadro))
            parts += [f"<p>{note}</p>" for note in notes_of(block)]
    (folder / _CHARTS).write_bytes(pickle.dumps(charts))
    (folder / "text.html").write_text(
        re.sub("</?data[^>]*>", "", "\n".join(parts)), encoding="utf-8"
    )
    pandoc = ["pandoc", folder / "text.html", "-f", "html+tex_math_dollars", "--toc", "-V", "lot"]
    pandoc += ["-V", "lof", "-V", "geometry:margin=78pt", "-o", folder / "latex.pdf"]
    faces = "BoldFont=*Bol,ItalicFont=*Italic,BoldItalicFont=*BolIta,Extension=.ttf"
    font = f"mainfontoptions=Path={font_file('regular').parent}/,{faces}"
    draw = [sys.executable, __file__, folder]
    return {
        "xelatex": [
            draw,
            [*pandoc, "--pdf-engine=xelatex", "-V", "mainfont=STIXGeneral", "-V", font],
        ],
        "pdflatex": [
            draw,
            [*pandoc, "--pdf-engine=pdflatex", "-V", f"header-includes={_FOR_PDFLATEX}"],
        ],
    }


def _table(title, cuadro) -> str:
    from markupsafe import escape

    head = "".join(f"<th>{escape(column.head)}</th>" for column in cuadro.columns)
    rows = ("".join(f"<td>{escape(x.text) if x else ''}</td>" for x in row) for row in cuadro.rows)
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f"<table><caption>{title}</caption><thead><tr>{head}</tr></thead>{body}</table>"


if __name__ == "__main__":
    from reporter.publish.charts import saved

    for path, (grafico, height) in pickle.loads(Path(sys.argv[1], _CHARTS).read_bytes()).items():
        path.write_bytes(saved(grafico, 456, height, {}, format="pdf"))
