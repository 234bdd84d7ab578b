// Inputs of OpenCascade's making: damaged faces to heal, and meshes to rebuild.
#pragma once
#include "shapes.hpp"
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <IGESControl_Writer.hxx>
#include <Poly_Triangulation.hxx>
#include <StlAPI_Writer.hxx>
#include <random>

/** One face in this many is doubled or shifted. */
constexpr size_t SPOILT_ONE_IN = 5;
/** The furthest that a face is shifted along each axis, in millimetres. */
constexpr double SHIFT = 0.01;

/** Writes the faces loose, shuffled, and a quarter of them turned over. Chance is seeded by their number. */
inline void spoil(const char* from, const char* to, const std::string& damage) {
  auto faces = subshapes(readShape(from), TopAbs_FACE);
  std::mt19937 random(faces.size());
  auto shift = [&] { return SHIFT * (2.0 * random() / random.max() - 1); };
  // Faces of equal area keep their order, whatever the rounding.
  std::stable_sort(faces.begin(), faces.end(), [](auto& a, auto& b) { return areaOf(a) < 0.999 * areaOf(b); });
  if (damage == "missing") faces.erase(faces.begin() + faces.size() / 2);
  else if (damage == "doubled") {
    for (size_t i = 0, count = faces.size(); i < count; i += SPOILT_ONE_IN) faces.push_back(faces[i]);
  } else if (damage != "shifted") throw std::runtime_error("the damage must be missing, doubled or shifted");
  for (size_t i = faces.size(); i > 1; i--) std::swap(faces[i - 1], faces[random() % i]);
  IGESControl_Writer writer("MM", 0);
  for (auto& face : faces) {
    gp_Trsf move;
    if (damage == "shifted" && random() % SPOILT_ONE_IN == 0) move.SetTranslation(gp_Vec{shift(), shift(), shift()});
    TopoDS_Shape copy = BRepBuilderAPI_Transform(face, move, true).Shape();
    writer.AddShape(random() % 4 ? copy : copy.Reversed());
  }
  if (!writer.Write(to)) throw std::runtime_error("cannot write the file");
}

/** OpenCascade's default, in radians. */
constexpr double MESH_ANGLE = 0.5;

/** Binary STL, meshed on all cores. */
inline void mesh(const char* from, const char* to, double deflection) {
  TopoDS_Shape shape = readShape(from);
  BRepMesh_IncrementalMesh(shape, deflection, false, MESH_ANGLE, true);
  StlAPI_Writer writer;
  writer.ASCIIMode() = false;
  if (!writer.Write(shape, to)) throw std::runtime_error("cannot write the file");
}
