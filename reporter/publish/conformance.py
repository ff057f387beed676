"""The entries that PDF/A-3u and PDF/UA-1 need, and that WeasyPrint leaves out."""

import re
from typing import Any

_UA = "http://www.aiim.org/pdfua/ns/id/"
_A = "http://www.aiim.org/pdfa/ns"
# PDF/A allows a foreign property, as PDF/UA's identifier is, only with a schema that describes it.
_UA_IDENTIFIER = f"""<rdf:Description rdf:about="" xmlns:pdfuaid="{_UA}" pdfuaid:part="1"/>
<rdf:Description rdf:about="" xmlns:pdfaExtension="{_A}/extension/"
 xmlns:pdfaSchema="{_A}/schema#" xmlns:pdfaProperty="{_A}/property#">
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema>
<pdfaSchema:namespaceURI>{_UA}</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">
<pdfaProperty:name>part</pdfaProperty:name>
<pdfaProperty:valueType>Integer</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>Part of ISO 14289 that the file meets</pdfaProperty:description>
</rdf:li></rdf:Seq></pdfaSchema:property>
</rdf:li></rdf:Bag></pdfaExtension:schemas>
</rdf:Description>""".encode()
_END = b"</rdf:RDF>"


def conform(pdf: Any) -> None:
    import pydyf

    cover = pydyf.Dictionary({"P": pydyf.String("Portada")})
    numbered = pydyf.Dictionary({"S": "/D", "St": 2})
    pdf.catalog["PageLabels"] = pydyf.Dictionary({"Nums": pydyf.Array([0, cover, 1, numbered])})
    parents = _object(pdf, _object(pdf, pdf.catalog["StructTreeRoot"])["ParentTree"])["Nums"][1::2]
    for number, own in zip(pdf.pages["Kids"][::3], parents, strict=False):
        _tag_groups(pdf, pdf.objects[number], own)
    for linking in parents[pdf.pages["Count"] :]:  # A symbol inside a link is a link of its own.
        _object(pdf, linking)["S"] = "/Link"
    for item in pdf.objects:
        if isinstance(item, pydyf.Stream):
            if item.extra.get("Type") == "/Metadata":
                item.stream = [b"".join(item.stream).replace(_END, _UA_IDENTIFIER + _END)]
            item.extra.pop("Interpolate", None)  # PDF/A leaves no picture to a viewer's smoothing.
        elif isinstance(item, dict) and item.get("Type") == "/StructElem":
            _complete_tag(item)


def _complete_tag(tag: Any) -> None:
    # Every head is a column's. WeasyPrint's lists of heads go astray under spanning ones.
    if tag["S"] == "/TH":
        tag["A"]["Scope"] = "/Column"
        tag.pop("ID", None)
    elif tag["S"] == "/TD":
        tag["A"].pop("Headers", None)
        if len(tag["A"]) == 1:  # It names only its owner, and there are thousands to write.
            del tag["A"]


def _tag_groups(pdf: Any, page: Any, elements: Any) -> None:
    """What has an `opacity` is drawn in a group apart, which its tags must be told of."""
    import pydyf

    pending = [(_object(pdf, page["Contents"]), _object(pdf, page["Resources"]))]
    while pending:
        stream, resources = pending.pop()
        groups = _object(pdf, resources.get("XObject", {}))
        for name in re.findall(rb"/(\S+) Do\b", _instructions(stream)) if groups else ():
            group = _object(pdf, groups[name.decode()])
            if group.extra.get("Subtype") != "/Form":
                continue
            pending.append((group, _object(pdf, group.extra["Resources"])))
            for mark in map(int, re.findall(rb"/MCID (\d+)", _instructions(group))):
                group.extra["StructParents"] = page["StructParents"]
                kids = _object(pdf, elements[mark])["K"]
                where = {"Type": "/MCR", "MCID": mark, "Stm": group.reference}
                kids[kids.index(mark)] = pydyf.Dictionary(where)


def _object(pdf: Any, item: Any) -> Any:
    return pdf.objects[int(item.split()[0])] if isinstance(item, bytes) else item


def _instructions(stream: Any) -> bytes:
    return b" ".join(x if isinstance(x, bytes) else getattr(x, "data", b"") for x in stream.stream)
