"""fitpack.py TOL FILE...   For each file of points, the fewest cubic control points with which FITPACK stays within TOL.

FITPACK takes a sum of squares and not a tolerance, so it is tried over a range of them, with two kinds of parameters.
"""
import sys
import warnings

import numpy as np
from scipy.interpolate import splev, splprep

CHORD_LENGTH, CENTRIPETAL = 1, 0.5
PROJECTION_STEPS = 12
SMOOTHINGS = 80


def read_points(path):
    """The lines that hold two or three numbers. The others are titles."""
    rows = []
    for line in open(path, errors='replace'):
        try:
            rows.append([float(word) for word in line.split()])
        except ValueError:
            continue
    return np.array([row for row in rows if len(row) in (2, 3)])


def largest_distance(spline, parameters, points):
    def evaluate(derivative=0):
        return np.transpose(splev(parameters, spline, der=derivative))

    for _ in range(PROJECTION_STEPS):
        gap, tangent = evaluate() - points, evaluate(1)
        parameters = np.clip(parameters - (gap * tangent).sum(1) / (tangent * tangent).sum(1), 0, 1)
    return np.linalg.norm(evaluate() - points, axis=1).max()


def fewest_control_points(points, tolerance):
    fewest = len(points)
    chords = np.linalg.norm(np.diff(points, axis=0), axis=1)
    for power in (CHORD_LENGTH, CENTRIPETAL):
        parameters = np.concatenate([[0], np.cumsum(chords**power)])
        parameters /= parameters[-1]
        for smoothing in np.geomspace(0.01, 30 * len(points), SMOOTHINGS) * tolerance**2:
            spline, _ = splprep(points.T, u=parameters, s=smoothing)
            if largest_distance(spline, parameters, points) <= tolerance:
                fewest = min(fewest, len(spline[1][0]))
    return fewest


# FITPACK warns of each sum of squares that it does not meet exactly. The distance is measured here instead.
warnings.simplefilter('ignore')
for path in sys.argv[2:]:
    print(fewest_control_points(read_points(path), float(sys.argv[1])))
