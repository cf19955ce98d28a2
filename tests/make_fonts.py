"""Writes small fonts with the quirks that the tests need into a folder. Their glyphs are boxes."""
import sys
from pathlib import Path

from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection
from fontTools.ttLib.tables.TupleVariation import TupleVariation


def box(width):
    pen = TTGlyphPen(None)
    if width:
        pen.moveTo((0, 0))
        for point in (0, 700), (width, 700), (width, 0):
            pen.lineTo(point)
        pen.closePath()
    return pen.glyph()


def font(family, widths, characters):
    builder = FontBuilder(1000)
    widths = {".notdef": 100, **widths}
    builder.setupGlyphOrder(list(widths))
    builder.setupCharacterMap({ord(character): name for character, name in characters.items()})
    builder.setupGlyf({name: box(width) for name, width in widths.items()})
    builder.setupHorizontalMetrics({name: (1000, 0) for name in widths})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": family, "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    return builder


folder = Path(sys.argv[1])
folder.mkdir(exist_ok=True)

# As many pixels wide, at size 100, as a tenth of its weight. It starts at the thinnest.
variable = font("Variable", {"bar": 100}, {"I": "bar"})
variable.setupFvar([("wght", 100, 100, 900, "Weight")], [])
wider = [(0, 0), (0, 0), (800, 0), (800, 0)] + [(0, 0)] * 4
variable.setupGvar({"bar": [TupleVariation({"wght": (0, 1, 1)}, wider)]})
variable.save(folder / "variable.ttf")

layered = font("Layered", {"fire": 0, "wide": 800, "narrow": 400}, {"\U0001F525": "fire"})
layered.setupCOLR({"fire": [("wide", 0), ("narrow", 1)]})
layered.setupCPAL([[(1, 0, 0, 1), (0, 0, 1, 1)]])
layered.save(folder / "layered.ttf")

# As the web's copies of Noto Color Emoji: FreeType does not draw gradients.
gradient = font("Gradient", {"fire": 0, "wide": 800}, {"\U0001F525": "fire"})
gradient.setupCOLR({"fire": {"Format": 10, "Glyph": "wide", "Paint": {"Format": 2, "PaletteIndex": 0, "Alpha": 1}}})
gradient.setupCPAL([[(1, 0, 0, 1)]])
gradient.save(folder / "gradient.ttf")

# Its letters are blank, and the word "up" becomes an icon.
icons = font("Icons", {"u": 0, "p": 0, "arrow": 900}, {"u": "u", "p": "p"})
addOpenTypeFeaturesFromString(icons.font, "feature liga { sub u p by arrow; } liga;")
icons.save(folder / "icons.ttf")

font("Sparse", {"space": 0, "hyphen": 500}, {" ": "space", "\u2010": "hyphen"}).save(folder / "sparse.ttf")

collection = TTCollection()
collection.fonts = [font(name, {"bar": width}, {"I": "bar"}).font for name, width in (("Slim", 200), ("Broad", 600))]
collection.save(folder / "two.ttc")
