#pragma once

#include <QStringList>
#include <functional>
#include <map>

#include "io/problem_definition.h"
#include "model/diagnosis.h"

namespace vilab {

/// One field of the editor's form, as a view of the problem file's text.
struct FormField {
    /// The keys that it stands for, as tomlKeyAt names them; one that ends in a point covers a section.
    QStringList keys;
    QString label;
    QString hint;
    int lines;
    std::function<std::string(const ProblemDefinition&)> read;
    /// The document with this field changed, and all else as it was. Throws InputError.
    std::function<std::string(const std::string& document, const std::string& typed)> write;
    /// Whether the form has it only for a text that uses its key.
    bool isRare = false;

    [[nodiscard]] bool standsFor(const std::string& key) const;
};

std::vector<FormField> formFields();

/// What is wrong with the text of a field, and which of its bytes are to blame.
struct FieldFault {
    QString cause;
    Span span;
};

/// Why `typed` cannot be written to the document.
FieldFault whyUnwritten(const FormField& field, const std::string& document, const std::string& typed);
/// The bytes of `typed` that stand for what the diagnosis blames in the document.
Span spanInField(const std::string& typed, const Diagnosis& diagnosis);
/// The label and the cause of the first of the fields in `unwritten`, which has what is typed by their keys. Empty if
/// there is none.
QString firstUnwrittenError(const std::string& document, const std::map<std::string, std::string>& unwritten);

}  // namespace vilab
