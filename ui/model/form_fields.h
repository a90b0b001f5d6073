#pragma once

#include <QStringList>
#include <functional>

#include "io/problem_definition.h"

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
};

std::vector<FormField> formFields();

/// Why `typed` cannot be written to the document.
QString whyUnwritten(const FormField& field, const std::string& document, const std::string& typed);
/// The label and the cause of the first of the fields in `unwritten`, which has what is typed by their keys. Empty if
/// there is none.
QString firstUnwrittenError(const std::string& document, const std::map<std::string, std::string>& unwritten);

}  // namespace vilab
