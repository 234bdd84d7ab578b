// OpenCascade's own knot removal, held to a tolerance. Its tolerance is for each removal, so the errors add up. For a fair
// count, that tolerance is halved for each spline until the sampled distance at equal parameters is within the one asked.
#pragma once
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TColStd_Array1OfInteger.hxx>
#include <TColStd_Array1OfReal.hxx>
#include <TColStd_Array2OfReal.hxx>
#include <TColgp_Array2OfPnt.hxx>
#include <cstdio>
#include <fstream>
#include <map>
#include <vector>

using Curve = Handle(Geom_BSplineCurve);
using Surface = Handle(Geom_BSplineSurface);

constexpr int HALVINGS = 12;
/** Samples for each control point, along a curve and along each direction of a surface. */
constexpr int CURVE_SAMPLES = 12, SURFACE_SAMPLES = 3;

/** Offers each interior knot to `remove`, one multiplicity at a time, until it refuses by its result or by throwing. */
template <class Multiplicity, class Remove> void offerKnots(int count, Multiplicity multiplicity, Remove remove) {
  for (int i = count - 1; i >= 2; i--) try {
      for (int left = multiplicity(i) - 1; left >= 0 && remove(i, left);) left--;
    } catch (const Standard_Failure&) {}
}

inline Curve removeKnots(const Curve& original, double tolerance) {
  Curve curve = Curve::DownCast(original->Copy());
  offerKnots(curve->NbKnots(), [&](int i) { return curve->Multiplicity(i); },
             [&](int i, int left) { return curve->RemoveKnot(i, left, tolerance); });
  return curve;
}

inline Surface removeKnots(const Surface& original, double tolerance) {
  Surface surface = Surface::DownCast(original->Copy());
  offerKnots(surface->NbUKnots(), [&](int i) { return surface->UMultiplicity(i); },
             [&](int i, int left) { return surface->RemoveUKnot(i, left, tolerance); });
  offerKnots(surface->NbVKnots(), [&](int i) { return surface->VMultiplicity(i); },
             [&](int i, int left) { return surface->RemoveVKnot(i, left, tolerance); });
  return surface;
}

inline int controlPointsOf(const Curve& curve) { return curve->NbPoles(); }
inline int controlPointsOf(const Surface& surface) { return surface->NbUPoles() * surface->NbVPoles(); }

inline bool isWithin(const Curve& a, const Curve& b, double tolerance) {
  for (int i = 0, steps = CURVE_SAMPLES * a->NbPoles(); i <= steps; i++) {
    double t = a->FirstParameter() + (a->LastParameter() - a->FirstParameter()) * i / steps;
    if (a->Value(t).Distance(b->Value(t)) > tolerance) return false;
  }
  return true;
}

inline bool isWithin(const Surface& a, const Surface& b, double tolerance) {
  double u0, u1, v0, v1;
  a->Bounds(u0, u1, v0, v1);
  for (int i = 0, uSteps = SURFACE_SAMPLES * a->NbUPoles(); i <= uSteps; i++)
    for (int j = 0, vSteps = SURFACE_SAMPLES * a->NbVPoles(); j <= vSteps; j++) {
      double u = u0 + (u1 - u0) * i / uSteps, v = v0 + (v1 - v0) * j / vSteps;
      if (a->Value(u, v).Distance(b->Value(u, v)) > tolerance) return false;
    }
  return true;
}

template <class Spline> int controlPointsLeft(const Spline& spline, double tolerance) {
  for (int halvings = 0; halvings <= HALVINGS; halvings++) {
    Spline lighter = removeKnots(spline, ldexp(tolerance, -halvings));
    if (isWithin(spline, lighter, tolerance)) return controlPointsOf(lighter);
  }
  return controlPointsOf(spline);
}

/** One direction of a listed spline: its degree, its number of control points, and its whole knot vector. */
struct Basis {
  int degree, count;
  TColStd_Array1OfReal knots;
  TColStd_Array1OfInteger multiplicities;

  void read(std::istream& list) {
    list >> degree >> count;
    std::map<double, int> distinct;
    for (int i = 0; i <= degree + count; i++) {
      double knot;
      list >> knot;
      distinct[knot]++;
    }
    knots.Resize(1, distinct.size(), false);
    multiplicities.Resize(1, distinct.size(), false);
    int i = 1;
    for (auto [knot, multiplicity] : distinct) knots(i) = knot, multiplicities(i++) = multiplicity;
  }
};

/** Each spline of the list is its number of directions, their bases, and x, y, z and weight of each control point. */
inline void printKnotRemoval(const char* path, double tolerance) {
  std::ifstream list(path);
  long left = 0;
  for (int directions; list >> directions;) {
    Basis u, v;
    u.read(list);
    if (directions == 2) v.read(list);
    int rows = u.count, columns = directions == 2 ? v.count : 1;
    TColgp_Array2OfPnt points(1, rows, 1, columns);
    TColStd_Array2OfReal weights(1, rows, 1, columns);
    for (int i = 1; i <= rows; i++)
      for (int j = 1; j <= columns; j++) {
        double x, y, z;
        list >> x >> y >> z >> weights(i, j);
        points(i, j) = {x, y, z};
      }
    try {
      if (directions == 2) {
        Surface surface = new Geom_BSplineSurface(points, weights, u.knots, v.knots, u.multiplicities, v.multiplicities, u.degree, v.degree);
        left += controlPointsLeft(surface, tolerance);
      } else {
        NCollection_Array1<gp_Pnt> polygon(points(1, 1), 1, rows);
        Curve curve = new Geom_BSplineCurve(polygon, TColStd_Array1OfReal(weights(1, 1), 1, rows), u.knots, u.multiplicities, u.degree);
        left += controlPointsLeft(curve, tolerance);
      }
    } catch (const Standard_Failure&) {
      // A spline that OpenCascade cannot hold stays as it is.
      left += rows * columns;
    }
  }
  printf(R"({"controlPoints":%ld})", left);
}
