// A file as an XCAF document: its assembly, names, colours and PMI, and OpenCascade's own conversion of it.
#pragma once
#include "shapes.hpp"
#include <IGESCAFControl_Reader.hxx>
#include <IGESCAFControl_Writer.hxx>
#include <IGESControl_Controller.hxx>
#include <Interface_Static.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <TDF_LabelSequence.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <XCAFApp_Application.hxx>
#include <XCAFDimTolObjects_DatumObject.hxx>
#include <XCAFDimTolObjects_DimensionObject.hxx>
#include <XCAFDimTolObjects_GeomToleranceObject.hxx>
#include <XCAFDoc_Datum.hxx>
#include <XCAFDoc_DimTolTool.hxx>
#include <XCAFDoc_Dimension.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_GeomTolerance.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XCAFPrs.hxx>
#include <XCAFPrs_IndexedDataMapOfShapeStyle.hxx>
#include <XCAFPrs_Style.hxx>
#include <map>
#include <set>

inline Handle(TDocStd_Document) readDocument(const char* path) {
  Handle(TDocStd_Document) document;
  XCAFApp_Application::GetApplication()->NewDocument("MDTV-XCAF", document);
  bool read = isIges(path) ? IGESCAFControl_Reader().Perform(path, document) : STEPCAFControl_Reader().Perform(path, document);
  if (!read) throw std::runtime_error("cannot read the file");
  return document;
}

/** Prints each of the items, with commas between them. */
template <class Items, class Print> void printJoined(const Items& items, Print print) {
  const char* separator = "";
  for (auto& item : items) {
    fputs(separator, stdout);
    print(item);
    separator = ",";
  }
}

inline std::string escapedForJson(const TCollection_ExtendedString& text) {
  std::string escaped;
  for (int i = 1; i <= text.Length(); i++) {
    unsigned code = text.Value(i);
    char letters[8];
    snprintf(letters, sizeof letters, code < ' ' || code > '~' || code == '"' || code == '\\' ? "\\u%04x" : "%c", code);
    escaped += letters;
  }
  return escaped;
}

inline void printLabels(const char* path) {
  auto document = readDocument(path);
  auto tool = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  TDF_LabelSequence labels, roots;
  tool->GetShapes(labels);
  tool->GetFreeShapes(roots);
  std::set<std::string> names;
  for (auto& label : labels)
    if (Handle(TDataStd_Name) name; label.FindAttribute(TDataStd_Name::GetID(), name)) names.insert(escapedForJson(name->Get()));
  std::map<std::string, int> facesByColour;
  for (auto& root : roots) {
    XCAFPrs_IndexedDataMapOfShapeStyle styles;
    XCAFPrs::CollectStyleSettings(root, TopLoc_Location(), styles);
    NCollection_DataMap<TopoDS_Shape, std::string, TopTools_ShapeMapHasher> shown;
    // From compounds down to faces, so that the innermost style wins.
    for (int kind = TopAbs_COMPOUND; kind <= TopAbs_FACE; kind++)
      for (int i = 1; i <= styles.Extent(); i++)
        if (styles.FindKey(i).ShapeType() == kind && styles(i).IsSetColorSurf())
          for (auto& face : subshapes(styles.FindKey(i), TopAbs_FACE))
            shown.Bind(face, Quantity_Color::ColorToHex(styles(i).GetColorSurf()).ToCString());
    for (auto& colour : shown) facesByColour[colour]++;
  }
  printf(R"({"names":[)");
  printJoined(names, [](auto& name) { printf(R"("%s")", name.c_str()); });
  printf(R"(],"colours":{)");
  printJoined(facesByColour, [](auto& entry) { printf(R"("%s":%d)", entry.first.c_str(), entry.second); });
  printf("}}");
}

inline void printPmi(const char* path) {
  struct Callout { int kind; double value, area; };
  auto document = readDocument(path);
  auto tool = XCAFDoc_DocumentTool::DimTolTool(document->Main());
  // The area of the faces that a callout is attached to tells whether they are still the same ones.
  auto attachedArea = [&](const TDF_Label& label) {
    TDF_LabelSequence first, second;
    tool->GetRefShapeLabel(label, first, second);
    first.Append(second);
    double area = 0;
    for (auto& shape : first) area += areaOf(XCAFDoc_ShapeTool::GetShape(shape));
    return area;
  };
  TDF_LabelSequence dimensionLabels, toleranceLabels, datumLabels;
  tool->GetDimensionLabels(dimensionLabels);
  tool->GetGeomToleranceLabels(toleranceLabels);
  tool->GetDatumLabels(datumLabels);
  std::vector<Callout> dimensions, tolerances;
  std::set<std::string> datums;
  int drawn = 0;
  for (auto& label : dimensionLabels)
    if (Handle(XCAFDoc_Dimension) found; label.FindAttribute(XCAFDoc_Dimension::GetID(), found)) {
      auto dimension = found->GetObject();
      drawn += !dimension->GetPresentation().IsNull();
      if (dimension->GetType() < XCAFDimTolObjects_DimensionType_CommonLabel)
        dimensions.push_back({dimension->GetType(), dimension->GetValue(), attachedArea(label)});
    }
  for (auto& label : toleranceLabels)
    if (Handle(XCAFDoc_GeomTolerance) found; label.FindAttribute(XCAFDoc_GeomTolerance::GetID(), found)) {
      auto tolerance = found->GetObject();
      drawn += !tolerance->GetPresentation().IsNull();
      tolerances.push_back({tolerance->GetType(), tolerance->GetValue(), attachedArea(label)});
    }
  for (auto& label : datumLabels)
    if (Handle(XCAFDoc_Datum) found; label.FindAttribute(XCAFDoc_Datum::GetID(), found))
      if (auto name = found->GetObject()->GetName()) datums.insert(name->ToCString());
  auto printCallout = [](auto& callout) { printf("[%d,%.8g,%.8g]", callout.kind, callout.value, callout.area); };
  printf(R"({"dimensions":[)");
  printJoined(dimensions, printCallout);
  printf(R"(],"tolerances":[)");
  printJoined(tolerances, printCallout);
  printf(R"(],"datums":%zu,"drawn":%d})", datums.size(), drawn);
}

/** With the settings that keep the most: solids in IGES, and PMI in STEP. */
inline void convert(const char* from, const char* to) {
  auto document = readDocument(from);
  IGESControl_Controller::Init();
  Interface_Static::SetIVal("write.iges.brep.mode", 1);
  TDF_LabelSequence dimensions;
  XCAFDoc_DocumentTool::DimTolTool(document->Main())->GetDimensionLabels(dimensions);
  if (!dimensions.IsEmpty()) Interface_Static::SetCVal("write.step.schema", "AP242DIS");
  bool written = isIges(to) ? IGESCAFControl_Writer().Perform(document, to) : STEPCAFControl_Writer().Perform(document, to);
  if (!written) throw std::runtime_error("cannot write the file");
}
