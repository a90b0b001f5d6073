// The words with which a line of a model may go on.
#pragma once

#include <QString>
#include <QStringList>
#include <vector>

#include "language/model_outline.h"

namespace vilab {

struct Completion {
    QString word;
    /// A few words on what it is.
    QString meaning;
};

struct Completions {
    /// How many letters before the cursor a choice replaces.
    int typed = 0;
    /// The likeliest first.
    std::vector<Completion> choices{};
};

/// Those that begin a statement, and those that stand within one.
const std::vector<Completion>& openingKeywords();
const std::vector<Completion>& innerKeywords();

/// None in a comment or a file's name, or where a new name is being made up. Unless they are `askedFor`, it takes two
/// letters that are not yet a whole word.
Completions completionsAt(const QString& line, int column, const OutlinedNames& names, bool askedFor);

}  // namespace vilab
