// Native OpenCascade as an outside reference for the checks and the benchmarks. ./build compiles it.
#include "distance.hpp"
#include "document.hpp"
#include "facts.hpp"
#include "inputs.hpp"
#include "knots.hpp"
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <OSD.hxx>
#include <Standard_ErrorHandler.hxx>

const char* USAGE = R"(Files are STEP or IGES, lengths are millimetres, and an answer is one line of JSON.

occt-ref facts FILE           counts, validity, area, volume and control points
occt-ref size FILE            the diagonal of the box, and the largest tolerance that reading gave a vertex or an edge
occt-ref gaps FILE            the widest gap between an edge and its faces, and how many edges are loose
occt-ref labels FILE          the parts' names, and the number of faces in each colour
occt-ref pmi FILE             dimensions and tolerances as [kind, value, area of their faces]; datums; drawn annotations
occt-ref deviation A B FLOOR  the largest sampled distance between two files, both ways, or FLOOR if that is larger
occt-ref points FILE XYZ      the largest distance from the points of XYZ, "x y z" a line, to the file
occt-ref knots LIST TOL       how many control points OpenCascade's knot removal leaves of the listed splines
occt-ref convert IN OUT       OpenCascade's own conversion
occt-ref mesh IN STL TOL      OpenCascade's own mesh
occt-ref spoil IN IGES DAMAGE loose faces, of which one is missing, or some are doubled, or some are shifted
)";

int main(int argc, char** argv) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  OSD::SetSignal(false);
  auto asked = [&](const std::string& verb, int arguments) { return argc == arguments + 2 && verb == argv[1]; };
  try {
    OCC_CATCH_SIGNALS
    if (asked("facts", 1)) printFacts(argv[2]);
    else if (asked("size", 1)) printSize(argv[2]);
    else if (asked("gaps", 1)) printGaps(argv[2]);
    else if (asked("labels", 1)) printLabels(argv[2]);
    else if (asked("pmi", 1)) printPmi(argv[2]);
    else if (asked("deviation", 3)) printDeviation(argv[2], argv[3], std::stod(argv[4]));
    else if (asked("points", 2)) printPointDeviation(argv[2], argv[3]);
    else if (asked("knots", 2)) printKnotRemoval(argv[2], std::stod(argv[3]));
    else if (asked("convert", 2)) convert(argv[2], argv[3]);
    else if (asked("mesh", 3)) mesh(argv[2], argv[3], std::stod(argv[4]));
    else if (asked("spoil", 3)) spoil(argv[2], argv[3], argv[4]);
    else {
      fputs(USAGE, stderr);
      return 2;
    }
    puts("");
    return 0;
  } catch (const Standard_Failure& failure) {
    fprintf(stderr, "%s\n", failure.GetMessageString());
  } catch (const std::exception& failure) {
    fprintf(stderr, "%s\n", failure.what());
  }
  return 1;
}
