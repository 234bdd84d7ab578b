"""ezdxf as an outside reader and writer of DXF. `make FOLDER` writes drawings; `read FILE...` prints JSON."""

import json
import sys

import ezdxf
from ezdxf import recover

FRACTIONS = [i / 8 for i in range(9)]
CURVES = ('LINE', 'ARC', 'CIRCLE', 'ELLIPSE', 'SPLINE', 'LWPOLYLINE', 'POLYLINE')


def points_of(entity):
    kind = entity.dxftype()
    if kind == 'LINE':
        return [entity.dxf.start.lerp(entity.dxf.end, fraction) for fraction in FRACTIONS]
    if kind == 'CIRCLE':
        return list(entity.vertices(360 * fraction for fraction in FRACTIONS))
    if kind == 'ARC':
        return list(entity.vertices(entity.angles(len(FRACTIONS))))
    if kind == 'ELLIPSE':
        return list(entity.vertices(entity.params(len(FRACTIONS))))
    if kind == 'SPLINE':
        spline = entity.construction_tool()
        low, high = spline.knots()[spline.degree], spline.knots()[spline.count]
        return [spline.point(low + (high - low) * i / 64) for i in range(65)]
    return [point for piece in entity.virtual_entities() for point in points_of(piece)]


def curves_in(entities):
    """Each curve's points, with blocks placed by their matrices."""
    for entity in entities:
        if entity.dxftype() == 'INSERT':
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                for points in curves_in(entity.block()):
                    yield list(copy.matrix44().transform_vertices(points))
        elif entity.dxftype() == 'POLYLINE' and not (entity.is_2d_polyline or entity.is_3d_polyline):
            continue
        elif entity.dxftype() in CURVES:
            yield points_of(entity)


def read(path):
    drawing, repairs = recover.readfile(path) if 'binary' not in path else (ezdxf.readfile(path), None)
    audit = repairs or drawing.audit()
    return {
        'faults': [fault.message for fault in audit.errors + audit.fixes],
        'types': sorted({entity.dxftype() for entity in drawing.modelspace()}),
        'layers': [ezdxf.decode_dxf_unicode(layer.dxf.name) for layer in drawing.layers],
        'curves': [[list(point) for point in points] for points in curves_in(drawing.modelspace())],
    }


def make(folder):
    """What the corpus lacks: tilted planes, nested and mirrored blocks, arrays, a code page and the binary forms."""
    for release in ('R12', 'R2000', 'R2018'):
        drawing = ezdxf.new(release)
        drawing.encoding = 'cp1251'
        drawing.layers.add('Контур', color=1)
        tilted = {'extrusion': (1, 2, -2), 'layer': 'Контур'}
        inner = drawing.blocks.new('INNER', base_point=(1, 2, 0))
        inner.add_arc((3, 1, 2), 4, 300, 40, dxfattribs=tilted)
        inner.add_polyline2d([(0, 0, 0.5), (4, 0, -2), (4, 3, 0)], format='xyb', close=True, dxfattribs={**tilted, 'elevation': (0, 0, 2)})
        inner.add_polyline3d([(0, 0, 0), (1, 2, 3), (4, 4, 1)])
        if release != 'R12':
            inner.add_ellipse((1, 1, 1), (2, -2, -1), 0.4, 5, 2, dxfattribs=tilted)
            inner.add_lwpolyline([(0, 0, 1), (2, 0, 0), (2, 5, 0)], format='xyb', dxfattribs={'extrusion': (0, 0, -1), 'elevation': 3})
            inner.add_rational_spline([(0, 0, 0), (1, 3, 1), (4, 2, 0), (5, 0, 2)], [1, 3, 0.5, 1])
            inner.add_spline().set_closed([(0, 0, 0), (4, 0, 0), (5, 3, 1), (0, 4, 0)])
            inner.add_spline([(0, 0, 0), (2, 3, 0), (5, 1, 1), (9, 4, 0)], dxfattribs={'start_tangent': (1, 0, 0), 'end_tangent': (0, 1, 0)})
        outer = drawing.blocks.new('OUTER')
        outer.add_blockref('INNER', (5, 0, 1), dxfattribs={'xscale': -2, 'yscale': 3, 'rotation': 30})
        outer.add_circle((0, 0), 1)
        space = drawing.modelspace()
        space.add_blockref('OUTER', (10, 20, 0), dxfattribs={**tilted, 'rotation': 70, 'zscale': 2})
        space.add_blockref('INNER', (-40, 0, 0), dxfattribs={'rotation': 10, 'xscale': 2}).grid((2, 3), (20, 30))
        drawing.saveas(f'{folder}/{release}-text.dxf')
        drawing.saveas(f'{folder}/{release}-binary.dxf', fmt='bin')


if sys.argv[1] == 'make':
    make(sys.argv[2])
else:
    print(json.dumps([read(path) for path in sys.argv[2:]]))
