// What the user can do to the document, each with its name on the undo stack.
#pragma once

#include "model/document.h"

namespace vilab {

void setInstance(Document& document, const Instance& instance, const EditStep& step);
void setStarts(Document& document, StartList starts, const EditStep& step);
/// Refuses more than the list holds.
void addStarts(Document& document, const std::vector<Vector>& points);
void moveStart(Document& document, int index, const Vector& x);
/// Ticks the first entry of the method, which is added if there is none.
void tickMethod(Document& document, const MethodPointer& method);

/// What a new problem begins with, if not a template.
ProblemText emptyModel();
ProblemText emptyProblemFile();
/// Adds one of the user's problems, and shows it. A text without a name is "Untitled".
void newProblem(Document& document, ProblemText text);
/// Adds the problem of a file, or reads it again if it is there unchanged. `isNoWork` where no workspace file is
/// waiting to be saved with it.
void openProblemText(Document& document, ProblemText text, bool isNoWork);
/// Each acts on the problem on show, and throws InputError if its text does not allow it.
void duplicateProblem(Document& document);
void renameProblem(Document& document, const QString& name);
void removeProblem(Document& document);
/// Whether the problem on show is the user's to edit, rename and remove.
bool showsOwnProblem(const Document& document);

/// The editor's text, and the fields of its form that could not be written to it. An example stays as it is, and a
/// copy of it takes the edit.
void editText(Document& document, const std::string& content, const std::map<std::string, std::string>& unwritten,
              const EditStep& step);

}  // namespace vilab
