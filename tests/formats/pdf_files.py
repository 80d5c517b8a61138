"""Small PDFs, uncompressed so that damage reaches the parsers."""

from inklattice.formats.pdf.objects import Objects


def stream(content, entries=""):
    return f"<< /Length {len(content)} {entries} >>\nstream\n{content}\nendstream"


def pdf(*contents, page="", resources="", more=(), catalogue=""):
    """Pages of 600 by 800 points. `more` are objects, numbered from 1."""
    objects = Objects()
    for body in more:
        objects.add_stream(body) if isinstance(body, bytes) else objects.add(body)
    tree, shared = objects.add(), objects.add(f"<< {resources} >>")
    sheets = [
        objects.add(
            f"<< /Type /Page /Parent {tree} /Resources {shared} {page} /Contents"
            f" {content if content.endswith(' R') else objects.add(stream(content))} >>"
        )
        for content in contents
    ]
    kids = f"/Count {len(sheets)} /Kids [{' '.join(sheets)}]"
    objects.fill_in(tree, f"<< /Type /Pages /MediaBox [0 0 600 800] {kids} >>")
    root = objects.add(f"<< /Type /Catalog /Pages {tree} {catalogue} >>")
    return objects.file(root, objects.add("<< >>"))


def stroked(ink):
    """Ink with y down, as an iPad app draws it."""
    paths = [[f"{x} {y}" for x, y in zip(s[::2], s[1::2], strict=True)] for s in ink]
    lines = (f"{path[0]} m {' l '.join(path[1:] or path)} l S" for path in paths)
    return "1 J 1 0 0 -1 0 800 cm " + "\n".join(lines)
