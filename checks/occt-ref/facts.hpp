// What one file's shape measures: counts, validity, area, volume, size, and the gaps at its edges.
#pragma once
#include "shapes.hpp"
#include <BRepBndLib.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <Bnd_Box.hxx>
#include <Geom2d_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <ShapeAnalysis_ShapeTolerance.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <map>
#include <set>

/** Counts each B-spline once, however often it is placed. */
struct SplineCensus {
  int curves = 0, surfaces = 0, controlPoints = 0, maxDegree = 0, rational = 0;

  explicit SplineCensus(const TopoDS_Shape& shape) {
    std::set<void*> seen;
    TopLoc_Location location;
    for (auto& edge : subshapes(shape, TopAbs_EDGE)) {
      double first, last;
      Handle(Geom_Curve) curve = BRep_Tool::Curve(TopoDS::Edge(edge), location, first, last);
      if (auto trimmed = Handle(Geom_TrimmedCurve)::DownCast(curve)) curve = trimmed->BasisCurve();
      auto spline = Handle(Geom_BSplineCurve)::DownCast(curve);
      if (!spline || !seen.insert(spline.get()).second) continue;
      curves++;
      controlPoints += spline->NbPoles();
      maxDegree = std::max(maxDegree, spline->Degree());
      rational += spline->IsRational();
    }
    for (auto& face : subshapes(shape, TopAbs_FACE)) {
      Handle(Geom_Surface) surface = BRep_Tool::Surface(TopoDS::Face(face), location);
      if (auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface)) surface = trimmed->BasisSurface();
      auto spline = Handle(Geom_BSplineSurface)::DownCast(surface);
      if (!spline || !seen.insert(spline.get()).second) continue;
      surfaces++;
      controlPoints += spline->NbUPoles() * spline->NbVPoles();
      maxDegree = std::max({maxDegree, spline->UDegree(), spline->VDegree()});
      rational += spline->IsURational() || spline->IsVRational();
    }
  }
};

inline void printFacts(const char* path) {
  TopoDS_Shape shape = readShape(path);
  auto solids = subshapes(shape, TopAbs_SOLID), faces = subshapes(shape, TopAbs_FACE);
  bool valid = BRepCheck_Analyzer(shape).IsValid();
  int invalidFaces = 0;
  double area = 0, volume = 0, freeLength = 0;
  for (auto& face : faces) {
    area += areaOf(face);
    invalidFaces += !valid && !BRepCheck_Analyzer(face).IsValid();
  }
  for (auto& solid : solids) {
    GProp_GProps properties;
    BRepGProp::VolumeProperties(solid, properties, INTEGRAL_ERROR);
    volume += properties.Mass();
  }
  for (auto& edge : freeEdges(shape)) {
    GProp_GProps properties;
    BRepGProp::LinearProperties(edge, properties);
    freeLength += properties.Mass();
  }
  SplineCensus splines(shape);
  printf(R"({"solids":%zu,"faces":%zu,"invalidFaces":%d,"valid":%s,"area":%.10g,"volume":%.10g,"freeLength":%.10g,)",
         solids.size(), faces.size(), invalidFaces, valid ? "true" : "false", area, volume, freeLength);
  printf(R"("splineCurves":%d,"splineSurfaces":%d,"controlPoints":%d,"maxDegree":%d,"rational":%d})", splines.curves,
         splines.surfaces, splines.controlPoints, splines.maxDegree, splines.rational);
}

inline void printSize(const char* path) {
  TopoDS_Shape shape = readShape(path);
  Bnd_Box box;
  BRepBndLib::AddOptimal(shape, box, false, false);
  printf(R"({"diagonal":%.10g,"maxTolerance":%.3g})", sqrt(box.SquareExtent()),
         ShapeAnalysis_ShapeTolerance().Tolerance(shape, 1));
}

/** CAD systems join faces at 0.001 mm. An edge is loose beyond that and a twentieth. */
constexpr double LOOSE_GAP = 1.05e-3;
/** A gap under this is too small to be worth a search of the whole surface. */
constexpr double NEGLIGIBLE_GAP = 1e-4;
/** Twice the 23 samples at which OpenCascade checks an edge. */
constexpr int GAP_STEPS = 46;

/** The larger of `widest` and the distance of the edge's curve from the face's surface. The p-curve only starts the search. */
inline double widenGap(double widest, const TopoDS_Edge& edge, const TopoDS_Face& face, ShapeAnalysis_Surface& surface) {
  double first, last, uvFirst, uvLast;
  auto curve = BRep_Tool::Curve(edge, first, last);
  auto pcurve = BRep_Tool::CurveOnSurface(edge, face, uvFirst, uvLast);
  for (int i = 0; i <= GAP_STEPS; i++) {
    gp_Pnt point = curve->Value(first + (last - first) * i / GAP_STEPS);
    auto gapAt = [&](const gp_Pnt2d& uv) { return surface.Value(uv).Distance(point); };
    gp_Pnt2d start = pcurve.IsNull() ? surface.ValueOfUV(point, PRECISION)
                                     : pcurve->Value(uvFirst + (uvLast - uvFirst) * i / GAP_STEPS);
    double gap = gapAt(start);
    if (gap > std::max(widest, NEGLIGIBLE_GAP)) gap = std::min(gap, gapAt(surface.NextValueOfUV(start, point, PRECISION)));
    if (gap > std::max(widest, NEGLIGIBLE_GAP)) gap = std::min(gap, gapAt(surface.ValueOfUV(point, PRECISION)));
    widest = std::max(widest, gap);
  }
  return widest;
}

inline void printGaps(const char* path) {
  TopTools_IndexedMapOfShape edges, seenFaces;
  std::map<int, double> gaps;
  for (auto& placed : subshapes(readShape(path), TopAbs_FACE)) {
    auto face = TopoDS::Face(placed.Located({}));
    if (seenFaces.Contains(face)) continue;
    seenFaces.Add(face);
    ShapeAnalysis_Surface surface(BRep_Tool::Surface(face));
    for (auto& each : subshapes(face, TopAbs_EDGE)) {
      auto edge = TopoDS::Edge(each);
      double first, last;
      if (BRep_Tool::Degenerated(edge) || BRep_Tool::Curve(edge, first, last).IsNull()) continue;
      double& gap = gaps[edges.Add(edge)];
      gap = widenGap(gap, edge, face, surface);
    }
  }
  double widest = 0;
  int loose = 0;
  for (auto [_, gap] : gaps) {
    widest = std::max(widest, gap);
    loose += gap > LOOSE_GAP;
  }
  printf(R"({"edges":%zu,"looseEdges":%d,"widestGap":%.4g})", gaps.size(), loose, widest);
}
