// Distances from points to a shape. Faces count untrimmed, so trimming must be checked by the area.
// Every search gives an upper bound. A point goes on to a dearer search only while it would be the furthest so far.
#pragma once
#include "shapes.hpp"
#include <BRepAdaptor_Curve.hxx>
#include <BRepBndLib.hxx>
#include <BRepClass_FaceClassifier.hxx>
#include <BRepTools.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <Bnd_Box.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <ShapeAnalysis_Curve.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <fstream>
#include <memory>

/** About how many points are tried on each of two files. */
constexpr int SAMPLES = 1500;
/** The steps of a low-discrepancy sequence in the unit square: the plastic number to the powers -1 and -2. */
constexpr double STEP_U = 0.7548776662, STEP_V = 0.5698402910;

/** Points inside the faces and on the free edges. */
inline std::vector<gp_Pnt> sampleShape(const TopoDS_Shape& shape) {
  std::vector<gp_Pnt> points;
  auto faces = subshapes(shape, TopAbs_FACE), edges = freeEdges(shape);
  int count = std::max<int>(3, SAMPLES / std::max<size_t>(1, faces.size() + edges.size()));
  for (auto& each : faces) {
    auto face = TopoDS::Face(each);
    double u0, u1, v0, v1;
    BRepTools::UVBounds(face, u0, u1, v0, v1);
    auto surface = BRep_Tool::Surface(face);
    BRepTopAdaptor_FClass2d polygons(face, PRECISION);
    Bnd_Box box;
    BRepBndLib::Add(face, box);
    for (int i = 1; i <= count; i++) {
      gp_Pnt2d uv(u0 + (u1 - u0) * fmod(i * STEP_U, 1), v0 + (v1 - v0) * fmod(i * STEP_V, 1));
      gp_Pnt point = surface->Value(uv.X(), uv.Y());
      // Each classifier errs now and then, so all must agree.
      if (polygons.Perform(uv) == TopAbs_IN && !box.IsOut(point) &&
          BRepClass_FaceClassifier(face, uv, PRECISION).State() == TopAbs_IN)
        points.push_back(point);
    }
  }
  for (auto& edge : edges) {
    BRepAdaptor_Curve curve(TopoDS::Edge(edge));
    double first = curve.FirstParameter(), last = curve.LastParameter();
    for (int i = 0; i < count; i++) points.push_back(curve.Value(first + (last - first) * i / (count - 1)));
  }
  return points;
}

/** OpenCascade's own projection is slow, and sometimes misses, so a grid search comes before it and after it. */
enum class Search { coarse, projection, fine };

struct Target {
  Bnd_Box box;
  virtual ~Target() = default;
  virtual double distance(const gp_Pnt& point, Search search) = 0;
};

class FaceTarget : public Target {
  struct Node { gp_Pnt point; double u, v; };
  static constexpr int COARSE_STEPS = 16, COARSE_STARTS = 2, FINE_STEPS = 60, FINE_STARTS = 40, NEWTON_STEPS = 30;
  /** Below this squared sine of the angle between the partial derivatives, the point is a pole. */
  static constexpr double SINGULAR = 1e-14;

  GeomAdaptor_Surface surface;
  ShapeAnalysis_Surface projector;
  double u0, u1, v0, v1;
  std::vector<Node> coarse, fine;

  /** Gauss-Newton steps from a node towards the foot of the point. */
  double descend(Node node, const gp_Pnt& point) {
    double nearest = INFINITY;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      gp_Vec su, sv;
      surface.D1(node.u, node.v, node.point, su, sv);
      gp_Vec residual(node.point, point);
      if (std::abs(nearest - residual.Magnitude()) < PRECISION) break;
      nearest = std::min(nearest, residual.Magnitude());
      double e = su.Dot(su), f = su.Dot(sv), g = sv.Dot(sv), determinant = e * g - f * f;
      if (determinant <= SINGULAR * e * g) break;
      node.u = std::clamp(node.u + (g * residual.Dot(su) - f * residual.Dot(sv)) / determinant, u0, u1);
      node.v = std::clamp(node.v + (e * residual.Dot(sv) - f * residual.Dot(su)) / determinant, v0, v1);
    }
    return nearest;
  }

  double searchGrid(std::vector<Node>& grid, int steps, int starts, const gp_Pnt& point) {
    if (grid.empty())
      for (int i = 0; i <= steps; i++)
        for (int j = 0; j <= steps; j++) {
          double u = u0 + (u1 - u0) * i / steps, v = v0 + (v1 - v0) * j / steps;
          grid.push_back({surface.Value(u, v), u, v});
        }
    std::partial_sort(grid.begin(), grid.begin() + starts, grid.end(), [&](const Node& a, const Node& b) {
      return a.point.SquareDistance(point) < b.point.SquareDistance(point);
    });
    double nearest = INFINITY;
    for (int i = 0; i < starts; i++) nearest = std::min(nearest, descend(grid[i], point));
    return nearest;
  }

 public:
  explicit FaceTarget(const TopoDS_Face& face) : surface(BRep_Tool::Surface(face)), projector(BRep_Tool::Surface(face)) {
    BRepBndLib::Add(face, box);
    BRepTools::UVBounds(face, u0, u1, v0, v1);
  }

  double distance(const gp_Pnt& point, Search search) override {
    if (search == Search::coarse) return searchGrid(coarse, COARSE_STEPS, COARSE_STARTS, point);
    if (search == Search::fine) return searchGrid(fine, FINE_STEPS, FINE_STARTS, point);
    return projector.Value(projector.ValueOfUV(point, PRECISION)).Distance(point);
  }
};

class EdgeTarget : public Target {
  static constexpr int COARSE_STEPS = 200, FINE_STEPS = 20000, ZOOM_STEPS = 20, ZOOMS = 8;

  BRepAdaptor_Curve curve;

  /** Walks along the curve, then again and again between the neighbours of the nearest step. */
  double searchSteps(int steps, const gp_Pnt& point) {
    double low = curve.FirstParameter(), high = curve.LastParameter(), nearest = INFINITY, foot = low;
    for (int zoom = 0; zoom <= ZOOMS; zoom++, steps = ZOOM_STEPS) {
      double step = (high - low) / steps;
      for (int i = 0; i <= steps; i++) {
        double distance = curve.Value(low + i * step).Distance(point);
        if (distance < nearest) nearest = distance, foot = low + i * step;
      }
      low = std::max(curve.FirstParameter(), foot - step);
      high = std::min(curve.LastParameter(), foot + step);
    }
    return nearest;
  }

 public:
  explicit EdgeTarget(const TopoDS_Edge& edge) : curve(edge) { BRepBndLib::Add(edge, box); }

  double distance(const gp_Pnt& point, Search search) override {
    if (search != Search::projection) return searchSteps(search == Search::fine ? FINE_STEPS : COARSE_STEPS, point);
    gp_Pnt foot;
    double parameter;
    return ShapeAnalysis_Curve().Project(curve, point, PRECISION, foot, parameter, false);
  }
};

/** OpenCascade's boxes can be too small, so the fine search widens each by this fraction of its diagonal. */
constexpr double BOX_MARGIN = 0.25;

/** The largest distance from a point to the shape, or `furthest` if that is larger. */
inline double furthestFrom(const TopoDS_Shape& shape, const std::vector<gp_Pnt>& points, double furthest) {
  std::vector<std::unique_ptr<Target>> targets;
  for (auto& face : subshapes(shape, TopAbs_FACE)) targets.push_back(std::make_unique<FaceTarget>(TopoDS::Face(face)));
  for (auto& edge : freeEdges(shape)) targets.push_back(std::make_unique<EdgeTarget>(TopoDS::Edge(edge)));
  Target* previous = nullptr;
  for (auto& point : points) {
    Bnd_Box around;
    around.Add(point);
    // The nearest boxes first, but before them the target of the point before.
    std::vector<std::pair<double, Target*>> order;
    for (auto& target : targets)
      if (!target->box.IsVoid()) order.push_back({target.get() == previous ? -1 : target->box.Distance(around), target.get()});
    std::stable_sort(order.begin(), order.end(), [](auto& a, auto& b) { return a.first < b.first; });
    double nearest = Precision::Infinite();
    for (Search search : {Search::coarse, Search::projection, Search::fine})
      for (auto [boxDistance, target] : order) {
        if (nearest <= furthest) break;
        double margin = search == Search::fine ? BOX_MARGIN * sqrt(target->box.SquareExtent()) : 0;
        if (boxDistance > nearest + margin) continue;
        try {
          double distance = target->distance(point, search);
          if (distance < nearest) nearest = distance, previous = target;
        } catch (const Standard_Failure&) {
          // A search that fails finds nothing, which can only make the distance larger.
        }
      }
    furthest = std::max(furthest, nearest);
  }
  return furthest;
}

inline void printDeviation(const char* pathA, const char* pathB, double floor) {
  TopoDS_Shape a = readShape(pathA), b = readShape(pathB);
  auto onA = sampleShape(a), onB = sampleShape(b);
  if (onA.empty() || onB.empty()) throw std::runtime_error("no point was found on one of the files");
  printf(R"({"deviation":%.17g})", furthestFrom(a, onB, furthestFrom(b, onA, floor)));
}

inline void printPointDeviation(const char* path, const char* pointsPath) {
  std::vector<gp_Pnt> points;
  std::ifstream file(pointsPath);
  for (double x, y, z; file >> x >> y >> z;) points.emplace_back(x, y, z);
  if (points.empty()) throw std::runtime_error("no points in the file");
  printf(R"({"deviation":%.17g})", furthestFrom(readShape(path), points, Precision::Confusion()));
}
