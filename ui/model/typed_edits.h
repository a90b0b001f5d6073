// What the user can do to their typed methods. Within a scene each is known by its id, and may have several entries.
#pragma once

#include "model/document.h"

namespace vilab {

/// Each lists a method in the scene on show, and returns its id.
std::string addNewTypedMethod(Document& document);
/// With the values that the entry has, written into the text.
std::string addCopyOfTypedMethod(Document& document, int entry);
/// A text that is listed already is ticked. One with an error is listed all the same, to be mended.
std::string addTypedMethod(Document& document, const MethodText& file);

/// The user's methods in a scene, as they are typed now.
std::vector<MethodText> typedTextsOf(const Scene& scene);

/// A text with an error becomes the entries' draft.
void editTypedMethod(Document& document, const std::string& id, const std::string& text, const EditStep& step);

/// `text` with a new param above its first statement.
std::string withParam(std::string text, const std::string& name);

/// The entry's text, with the values of its sliders written into it.
std::string withValuesOfSliders(const MethodEntry& entry);

/// What the editor shows of an entry.
const std::string& typedTextOf(const MethodEntry& entry);

}  // namespace vilab
