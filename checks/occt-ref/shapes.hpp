// Reading a STEP or IGES file, and walking over what it holds.
#pragma once
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <IGESControl_Reader.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

/** The relative error asked of an area or a volume. */
constexpr double INTEGRAL_ERROR = 1e-6;
/** How near a projection or a classification must come, in millimetres or in parameters. */
constexpr double PRECISION = 1e-9;

inline bool isIges(std::string path) {
  std::transform(path.begin(), path.end(), path.begin(), ::tolower);
  auto extension = path.substr(path.rfind('.') + 1);
  return extension == "igs" || extension == "iges";
}

template <class Reader> TopoDS_Shape readShapeWith(const char* path) {
  Reader reader;
  if (reader.ReadFile(path) != IFSelect_RetDone) throw std::runtime_error("cannot read the file");
  reader.TransferRoots();
  if (reader.OneShape().IsNull()) throw std::runtime_error("no geometry in the file");
  return reader.OneShape();
}

inline TopoDS_Shape readShape(const char* path) {
  return isIges(path) ? readShapeWith<IGESControl_Reader>(path) : readShapeWith<STEPControl_Reader>(path);
}

/** The solids, faces or edges of a shape, once for each place that they are in. */
inline std::vector<TopoDS_Shape> subshapes(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind) {
  TopTools_IndexedMapOfShape map;
  TopExp::MapShapes(shape, kind, map);
  std::vector<TopoDS_Shape> found;
  for (int i = 1; i <= map.Extent(); i++) found.push_back(map(i));
  return found;
}

/** The edges that belong to no face. */
inline std::vector<TopoDS_Shape> freeEdges(const TopoDS_Shape& shape) {
  std::vector<TopoDS_Shape> found;
  for (TopExp_Explorer edge(shape, TopAbs_EDGE, TopAbs_FACE); edge.More(); edge.Next())
    if (!BRep_Tool::Degenerated(TopoDS::Edge(edge.Current()))) found.push_back(edge.Current());
  return found;
}

inline double areaOf(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::SurfaceProperties(shape, properties, INTEGRAL_ERROR);
  return std::abs(properties.Mass());
}
