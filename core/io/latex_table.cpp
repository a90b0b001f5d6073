// A table as a LaTeX fragment for \input, which begins with a tabular and needs no package.
//
// It is one tabular where that stays legible on a page. Otherwise it is cut into several, by rows and by columns,
// between which the page can break. Each shrinks to the line and the page of the document that it is put in. Texts too
// long for a column become numbered notes below.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "io/latex_text.h"
#include "io/text_table.h"
#include "support/text.h"

namespace vilab {
namespace {

// Widths are in ems of the tables' 8 pt type. The narrowest usual page, that of a 10 pt article, has 39 ems and 60
// lines.
constexpr double widthOfPage = 39;
constexpr double gapBetweenColumns = 0.7;
constexpr double widestCell = 19;
/// A table up to this size is kept whole. On that page its type is then about 5 pt.
constexpr double widestWholeTable = 66;
constexpr std::size_t mostRowsOfWholeTable = 80;
/// The parts of a larger one are of a size that hardly has to shrink.
constexpr double widestPart = 46;
constexpr std::size_t mostRowsOfPart = 50;

/// The outer tabular keeps the settings to itself.
constexpr std::string_view openingOfPart = R"(\begin{tabular}{@{}l@{}}
\fontsize{8}{9}\selectfont\setlength{\tabcolsep}{3pt}\sbox0{%
)";

/// Does what graphicx's \resizebox would, by pdfTeX's own commands. ROOM is the height to leave for notes.
/// The line also has to hold its indent, and the space that follows an \input.
constexpr std::string_view closingOfPart = R"(}%
% Shrink the table above to the line and to the page, if it is larger.
\dimen0=\dimexpr 1pt*\dimexpr\linewidth-\parindent-5pt\relax/\wd0\relax
\dimen2=\dimexpr 1pt*\dimexpr 0.92\textheight-ROOMpt\relax/\dimexpr\ht0+\dp0\relax\relax
\ifdim\dimen2<\dimen0 \dimen0=\dimen2 \fi \ifdim\dimen0>1pt \dimen0=1pt \fi
\edef\factor{\csname strip@pt\endcsname\dimen0}%
\ifdefined\scalebox \scalebox{\factor}{\usebox0}\else
\ifnum0\ifdefined\pdfsetmatrix\the\pdfoutput\fi=0 \usebox0\else
\hbox to\factor\wd0{\vrule width0pt height\factor\ht0 depth\factor\dp0
\pdfsave\pdfsetmatrix{\factor\space 0 0 \factor}\smash{\rlap{\usebox0}}\pdfrestore\hss}\fi\fi
\end{tabular}
)";

/// The texts that are too long for their columns, each once.
class TableNotes {
public:
    /// The mark that stands for `text`.
    LatexText add(const std::string& text) {
        auto found = std::ranges::find(texts_, text);
        if (found == texts_.end()) {
            found = texts_.insert(found, text);
        }
        return latexText(markOf(found - texts_.begin()));
    }

    /// One paragraph, which can run on to the next page.
    [[nodiscard]] std::string code() const {
        if (texts_.empty()) {
            return "";
        }
        std::string code = "\n{\\fontsize{6}{7}\\selectfont\\raggedright\\smallskip\n";
        for (std::size_t i = 0; i < texts_.size(); ++i) {
            code += fmt::format("{}~{}\\quad\n", markOf(i), latexText(texts_[i], LongWords::Breakable).code);
        }
        return code + "\\par}\n";
    }

    /// The points of the page that a table should leave to them.
    [[nodiscard]] int room() const {
        constexpr double widthOfMark = 3;
        constexpr double pointsOfLine = 7;
        constexpr double mostRoom = 110;
        double width = 0;
        for (const std::string& text : texts_) {
            width += widthOfMark + latexText(text).width;
        }
        const double lines = std::ceil(width / (widthOfPage * 8 / 6));
        return static_cast<int>(std::min(lines * pointsOfLine, mostRoom));
    }

private:
    static std::string markOf(std::size_t index) { return fmt::format("({})", index + 1); }

    std::vector<std::string> texts_;
};

struct LatexColumn {
    /// Its lines.
    std::vector<std::string> heading;
    std::vector<LatexText> cells;
    double width = 0;
    bool holdsNumbers = false;
};

bool isTooLongForCell(const Cell& cell) {
    const auto* text = std::get_if<std::string>(&cell);
    return text != nullptr && latexText(*text).width > widestCell;
}

/// A heading that is wider than its cells is broken at underscores: "published_iter" becomes "published" over "iter".
void setHeading(LatexColumn& column, const std::string& heading, TableNotes& notes) {
    constexpr double widestUnbroken = 4;
    std::vector<LatexText> lines;
    if (isTooLongForCell(heading)) {
        lines = {notes.add(heading)};
    } else if (latexText(heading).width <= std::max(column.width, widestUnbroken)) {
        lines = {latexText(heading)};
    } else {
        for (const std::string_view word : split(heading, '_')) {
            lines.push_back(latexText(word));
        }
    }
    for (const LatexText& line : lines) {
        column.heading.push_back(line.code);
        column.width = std::max(column.width, line.width);
    }
}

LatexColumn makeColumn(const TextTable& table, std::span<const Row> rows, std::size_t index, TableNotes& notes) {
    LatexColumn column;
    const bool isProse = std::ranges::any_of(rows, [&](const Row& row) { return isTooLongForCell(row.at(index)); });
    for (const Row& row : rows) {
        LatexText cell;
        if (const auto* text = std::get_if<std::string>(&row[index]); text == nullptr) {
            cell = latexNumber(std::get<double>(row[index]));
            column.holdsNumbers = true;
        } else if (!text->empty()) {
            cell = isProse ? notes.add(*text) : latexText(*text);
        }
        column.width = std::max(column.width, cell.width);
        column.cells.push_back(std::move(cell));
    }
    setHeading(column, table.header[index], notes);
    return column;
}

/// Where columns are spread over several parts, this one says which lines belong together.
LatexColumn rowNumbers(std::size_t first, std::size_t count) {
    LatexColumn column{{"row"}, {}, latexText("row").width, true};
    for (std::size_t row = first; row < first + count; ++row) {
        column.cells.push_back(latexNumber(static_cast<double>(row + 1)));
        column.width = std::max(column.width, column.cells.back().width);
    }
    return column;
}

double widthOfColumns(const std::vector<LatexColumn>& columns) {
    double width = 0;
    for (const LatexColumn& column : columns) {
        width += column.width + gapBetweenColumns;
    }
    return width;
}

std::string writePart(const std::vector<LatexColumn>& columns, int roomForNotes) {
    std::string code = std::string(openingOfPart) + "\\begin{tabular}{";
    std::size_t headingLines = 0;
    for (const LatexColumn& column : columns) {
        code += column.holdsNumbers ? 'r' : 'l';
        headingLines = std::max(headingLines, column.heading.size());
    }
    const std::string rule = "\\hline\\noalign{\\vskip2pt}\n";
    code += "}\n" + rule;
    std::vector<std::string> cells(columns.size());
    for (std::size_t fromLast = headingLines; fromLast > 0; --fromLast) {
        std::ranges::transform(columns, cells.begin(), [&](const LatexColumn& column) {
            return fromLast <= column.heading.size() ? column.heading[column.heading.size() - fromLast] : "";
        });
        code += join(cells, " & ") + " \\\\\n";
    }
    code += rule;
    for (std::size_t row = 0; row < columns.front().cells.size(); ++row) {
        std::ranges::transform(columns, cells.begin(),
                               [&](const LatexColumn& column) { return column.cells[row].code; });
        code += join(cells, " & ") + " \\\\\n";
    }
    return code + "\\hline\n\\end{tabular}" +
           replaceAll(std::string(closingOfPart), "ROOM", std::to_string(roomForNotes));
}

/// `count` rows from `first` on, in as many parts as their columns need, with their notes after the last.
void addParts(std::vector<std::string>& parts, const TextTable& table, std::size_t first, std::size_t count) {
    TableNotes notes;
    std::vector<LatexColumn> columns;
    for (std::size_t index = 0; index < table.header.size(); ++index) {
        columns.push_back(makeColumn(table, std::span(table.rows).subspan(first, count), index, notes));
    }
    if (widthOfColumns(columns) <= widestWholeTable) {
        parts.push_back(writePart(columns, notes.room()) + notes.code());
        return;
    }
    std::vector<LatexColumn> part{rowNumbers(first, count)};
    for (LatexColumn& column : columns) {
        if (widthOfColumns(part) + column.width > widestPart) {
            parts.push_back(writePart(part, 0));
            part.resize(1);
        }
        part.push_back(std::move(column));
    }
    parts.push_back(writePart(part, notes.room()) + notes.code());
}

}  // namespace

std::string TextTable::latex() const {
    if (header.empty()) {
        return "\\begin{tabular}{l}\n\\end{tabular}\n";
    }
    std::vector<std::string> parts;
    if (rows.size() <= mostRowsOfWholeTable) {
        addParts(parts, *this, 0, rows.size());
    } else {
        for (std::size_t first = 0; first < rows.size(); first += mostRowsOfPart) {
            addParts(parts, *this, first, std::min(mostRowsOfPart, rows.size() - first));
        }
    }
    return join(parts, "\n\\bigskip\n");
}

}  // namespace vilab
