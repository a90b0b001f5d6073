#include "support/math_layout.h"

#include <QFontInfo>
#include <QStringList>
#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include "support/words.h"

namespace vilab {
namespace {

/// In pixels. Smaller type cannot be read.
constexpr double smallestMathType = 9;

/// What it costs to break a line at a place. Each level of brackets adds more than any of these.
enum BreakCost {
    BeforeClause,
    AfterComma,
    BeforeRelation,
    BeforeOperator,
    BetweenFactors,
    PerBracket,
    Unwanted = 10'000
};

/// The size of type at some place in a formula.
struct MathStyle {
    double em;
    /// In a script, operators have no space around them.
    bool isScript = false;

    [[nodiscard]] MathStyle scaled(double factor) const {
        return {std::max(std::round(factor * em), std::min(em, smallestMathType)), isScript};
    }
    [[nodiscard]] MathStyle forScripts() const { return {scaled(0.7).em, true}; }
};

/// The least part of a line.
struct MathPiece {
    MathBox box;
    /// Both are of the gap before it. The space falls away if the line breaks there.
    double space;
    int breakCost;
};

MathBox joinPieces(std::span<const MathPiece> pieces) {
    MathBox line;
    for (const MathPiece& piece : pieces) {
        line.place(piece.box, {line.width + (&piece == pieces.data() ? 0 : piece.space), 0});
    }
    return line;
}

MathBox unbrokenBox(const Math& math, MathStyle style);

MathBox gridBox(const Math& grid, MathStyle style) {
    std::vector<std::vector<MathBox>> rows;
    std::vector<double> widths;
    for (const Math& cells : grid.parts) {
        std::vector<MathBox>& boxes = rows.emplace_back();
        widths.resize(std::max(widths.size(), cells.parts.size()));
        for (const Math& cell : cells.parts) {
            boxes.push_back(unbrokenBox(cell, style));
            widths[boxes.size() - 1] = std::max(widths[boxes.size() - 1], boxes.back().width);
        }
    }
    // The sides of a relation stand closer than the columns of a matrix.
    const double gap = (grid.text == "rcl" ? 0.3 : 0.65) * style.em;
    const double margin = 0.08 * style.em;
    MathBox stack;
    double top = 0;
    for (const std::vector<MathBox>& boxes : rows) {
        MathBox line{0, 0.7 * style.em, 0.15 * style.em};
        double left = margin;
        for (std::size_t j = 0; j < boxes.size(); ++j) {
            const char alignment = grid.text[std::min(j, grid.text.size() - 1)];
            const double slack = alignment == 'l' ? 0 : widths[j] - boxes[j].width;
            line.place(boxes[j], {left + (alignment == 'c' ? slack / 2 : slack), 0});
            left += widths[j] + gap;
        }
        stack.place(line, {0, std::round(top + line.ascent)});
        top = stack.descent + (style.isScript ? 0.1 : 0.3) * style.em;
    }
    MathBox centred;
    centred.place(stack, {0, -std::round(stack.descent / 2 + mathAxis(style.em))});
    centred.width += margin;
    centred.lean = 0;
    return centred;
}

/// With the first `kept` columns, dots, and the last column.
Math withFewerColumns(Math grid, std::size_t kept) {
    for (Math& cells : grid.parts) {
        cells.parts.erase(cells.parts.begin() + kept, cells.parts.end() - 1);
        cells.parts.insert(cells.parts.end() - 1, {Math::Kind::Upright, "⋯"});
    }
    return grid;
}

/// Turns mathematics into a sequence of pieces. What would be wider than `widest` is taken apart further.
class PieceCutter {
public:
    PieceCutter(MathStyle style, double widest) : style_(style), widest_(widest) {}

    std::vector<MathPiece> cut(const Math& math) {
        add(math);
        return std::move(pieces_);
    }

private:
    using Kind = Math::Kind;

    void push(MathBox box) {
        pieces_.push_back({std::move(box), std::exchange(space_, 0), std::exchange(cost_, Unwanted)});
    }

    void gap(double ems, int cost) {
        space_ += style_.isScript ? 0 : ems * style_.em;
        cost_ = std::min(cost_, cost == Unwanted ? cost : cost + depth_ * PerBracket);
    }

    void addText(const QString& text, bool italic) {
        MathBox box = glyphBox(text, style_.em, italic);
        for (qsizetype kept = text.size(); box.width > widest_ && kept > 1;) {
            kept = std::clamp<qsizetype>(kept * widest_ / box.width, 1, kept - 1);
            box = glyphBox(text.left(kept) + "…", style_.em, italic);
        }
        push(std::move(box));
    }

    void addSign(const Math& sign, double ems, int cost) {
        gap(ems, cost);
        addText(qt(sign.text), false);
        gap(ems, Unwanted);
    }

    void addStacked(const Math& math, MathBox box) {
        if (box.width <= widest_) {
            push(std::move(box));
        } else {
            add(onTheLine(math));
        }
    }

    /// They go on the last piece of the base, so that a line can break within that.
    void addScripts(const Math& math) {
        const MathBox subscript = unbrokenBox(math.parts[1], style_.forScripts());
        const MathBox superscript = unbrokenBox(math.parts[2], style_.forScripts());
        const double room = widest_ - std::max(subscript.width, superscript.width) - 0.1 * style_.em;
        if (room < 2 * style_.em) {
            add(onTheLine(math));
            return;
        }
        // Within brackets, only the closing one must leave room for them.
        const double widest = std::exchange(widest_, math.parts[0].kind == Kind::Fenced ? widest_ : room);
        add(math.parts[0]);
        widest_ = widest;
        pieces_.back().box = scriptsBox(std::move(pieces_.back().box), subscript, superscript, style_.em);
    }

    void addLimits(const Math& math) {
        // A sign such as ∑ is set larger than a word such as max.
        const bool isSign = qt(math.parts[0].text).size() == 1;
        MathBox box = limitsBox(unbrokenBox(math.parts[0], style_.scaled(isSign ? 1.15 : 1)),
                                unbrokenBox(math.parts[1], style_.forScripts()),
                                unbrokenBox(math.parts[2], style_.forScripts()), style_.em);
        addStacked(math, std::move(box));
    }

    void addChoice(const Math& math) {
        const bool fits = std::isinf(widest_) || unbrokenBox(math.parts[0], style_).width <= widest_;
        add(math.parts[fits ? 0 : 1]);
    }

    void addRoot(const Math& math) {
        const MathBox degree = math.parts.size() > 1 ? unbrokenBox(math.parts[1], style_.forScripts()) : MathBox();
        addStacked(math, rootBox(unbrokenBox(math.parts[0], style_), degree, style_.em));
    }

    void addFenced(const Math& math) {
        const std::size_t opening = pieces_.size();
        push({});
        ++depth_;
        add(math.parts[0]);
        --depth_;
        MathBox extent;
        for (const MathPiece& piece : std::span(pieces_).subspan(opening)) {
            extent.ascent = std::max(extent.ascent, piece.box.ascent);
            extent.descent = std::max(extent.descent, piece.box.descent);
        }
        pieces_[opening].box = bracketBox(math.text, extent, style_.em);
        // A line never begins with a closing bracket, nor ends with an opening one.
        if (pieces_.size() > opening + 1) {
            pieces_[opening + 1].breakCost = Unwanted;
        }
        cost_ = Unwanted;
        push(bracketBox(math.closing, extent, style_.em));
    }

    void addGrid(const Math& grid) {
        // Room is left for the matrix's name and brackets.
        const double widest = widest_ - 2.2 * style_.em;
        MathStyle style = style_;
        MathBox box = gridBox(grid, style);
        const double smallest = style_.scaled(0.75).em;
        while (box.width > widest && style.em > smallest) {
            style.em -= 1;
            box = gridBox(grid, style);
        }
        for (auto kept = std::ssize(grid.parts[0].parts) - 2; box.width > widest && kept > 0; --kept) {
            box = gridBox(withFewerColumns(grid, kept), style);
        }
        push(std::move(box));
    }

    void add(const Math& math) {
        switch (math.kind) {
            case Kind::Row:
            case Kind::Lines:
            case Kind::Flow:
                for (const Math& part : math.parts) {
                    add(part);
                }
                break;
            case Kind::Choice: addChoice(math); break;
            case Kind::Italic:
            case Kind::Upright: addText(qt(math.text), math.kind == Kind::Italic); break;
            case Kind::Words:
                for (const QString& word : qt(math.text).simplified().split(' ', Qt::SkipEmptyParts)) {
                    addText(word, false);
                    gap(0.25, AfterComma);
                }
                break;
            case Kind::Operator:
                addSign(math, math.text == "·" ? 0.12 : 0.2, math.text == "·" ? BetweenFactors : BeforeOperator);
                break;
            case Kind::Relation: addSign(math, 0.26, BeforeRelation); break;
            case Kind::Separator:
                addText(qt(math.text), false);
                gap(0.3, AfterComma);
                break;
            case Kind::ThinSpace:
                space_ += 0.14 * style_.em;
                gap(0, BetweenFactors);
                break;
            case Kind::WideSpace: gap(0.8, BeforeClause); break;
            case Kind::Scripts: addScripts(math); break;
            case Kind::Limits: addLimits(math); break;
            case Kind::Fraction:
                addStacked(math, fractionBox(unbrokenBox(math.parts[0], style_.scaled(0.9)),
                                             unbrokenBox(math.parts[1], style_.scaled(0.9)), style_.em));
                break;
            case Kind::Root: addRoot(math); break;
            case Kind::Fenced: addFenced(math); break;
            case Kind::Grid: addGrid(math); break;
        }
    }

    MathStyle style_;
    double widest_;
    std::vector<MathPiece> pieces_;
    /// Of the gap before the next piece.
    double space_ = 0;
    int cost_ = Unwanted;
    int depth_ = 0;
};

MathBox unbrokenBox(const Math& math, MathStyle style) {
    return joinPieces(PieceCutter(style, std::numeric_limits<double>::infinity()).cut(math));
}

/// How many of the pieces go on the next line: all that fit, or fewer if that ends the line at a better place.
std::size_t piecesOnLine(std::span<const MathPiece> pieces, double width) {
    // A line that is less than this full is worse than a break one level of brackets deeper.
    constexpr double leastFill = 0.4;
    std::size_t best = 1;
    int bestCost = std::numeric_limits<int>::max();
    double used = pieces[0].box.width;
    for (std::size_t i = 1; i < pieces.size(); ++i) {
        const int cost = pieces[i].breakCost + (used < leastFill * width ? 2 * PerBracket : 0);
        if (cost <= bestCost) {
            best = i;
            bestCost = cost;
        }
        used += pieces[i].space + pieces[i].box.width;
        if (used > width) {
            return best;
        }
    }
    return pieces.size();
}

/// Lines one below the other, in one size of type.
class MathPage {
public:
    MathPage(double width, double em) : width_(width), style_{em} {}

    void add(const Math& math, int mostLines, bool isSystem) {
        if (math.kind == Math::Kind::Lines) {
            const int share = isSystem ? 2 * mostLines / std::max<int>(math.parts.size(), 1) : mostLines;
            for (const Math& line : math.parts) {
                add(line, std::clamp(share, 1, mostLines), true);
            }
        } else if (math.kind == Math::Kind::Flow) {
            addFlow(math, mostLines);
        } else if (math.kind != Math::Kind::Choice) {
            addFormula(math, mostLines);
        } else if (const MathBox whole = unbrokenBox(math.parts[0], style_); whole.width <= width_) {
            addLine(whole, 0, spaceBetweenFormulas);
        } else {
            ++compromises_;
            add(math.parts[1], mostLines, true);
        }
    }

    [[nodiscard]] const MathBox& box() const { return box_; }
    /// How many lines were broken, and second choices taken.
    [[nodiscard]] int compromises() const { return compromises_; }

private:
    static constexpr double spaceBetweenFormulas = 0.5;
    static constexpr double spaceWithinFormula = 0.25;

    void addLine(const MathBox& line, double indent, double spaceAbove) {
        const double top = box_.descent > 0 ? box_.descent + spaceAbove * style_.em : 0;
        const double baseline = std::ceil(top + std::max(line.ascent, 0.8 * style_.em));
        box_.place(line, {indent, baseline});
        box_.descent = std::max(box_.descent, baseline + 0.3 * style_.em);
    }

    void addFlow(const Math& flow, int mostLines) {
        MathBox line;
        const auto endLine = [&] {
            if (line.width > 0) {
                addLine(std::exchange(line, {}), 0, spaceBetweenFormulas);
            }
        };
        for (const Math& part : flow.parts) {
            const MathBox whole = unbrokenBox(part, style_);
            const bool isOneLine = whole.width <= width_ && (part.kind != Math::Kind::Lines || part.parts.size() == 1);
            const double space = 1.5 * style_.em;
            if (!isOneLine || line.width + space + whole.width > width_) {
                endLine();
            }
            if (isOneLine) {
                line.place(whole, {line.width > 0 ? line.width + space : 0, 0});
            } else {
                add(part, mostLines, true);
            }
        }
        endLine();
    }

    void addFormula(const Math& math, int mostLines) {
        const double hangingIndent = style_.em;
        const std::vector<MathPiece> pieces = PieceCutter(style_, width_ - hangingIndent).cut(math);
        std::span<const MathPiece> rest = pieces;
        for (int number = 1; !rest.empty(); ++number) {
            const double indent = number > 1 && math.kind != Math::Kind::Words ? hangingIndent : 0;
            const double spaceAbove = number > 1 ? spaceWithinFormula : spaceBetweenFormulas;
            const std::size_t count = piecesOnLine(rest, width_ - indent);
            compromises_ += count < rest.size() ? 1 : 0;
            if (count < rest.size() && number == mostLines) {
                const MathBox dots = glyphBox(" …", style_.em, false);
                const std::size_t shown = piecesOnLine(rest, width_ - indent - dots.width);
                MathBox line = joinPieces(rest.first(shown));
                if (indent + line.width + dots.width > width_) {
                    line = {};
                }
                line.append(dots);
                addLine(line, indent, spaceAbove);
                return;
            }
            addLine(joinPieces(rest.first(count)), indent, spaceAbove);
            rest = rest.subspan(count);
        }
    }

    double width_;
    MathStyle style_;
    MathBox box_;
    int compromises_ = 0;
};

}  // namespace

double mathSizeBeside(const QFont& font) {
    // STIX has small letters for its size.
    return std::round(1.25 * QFontInfo(font).pixelSize());
}

MathBox layOutMath(const Math& math, const MathRoom& room) {
    MathBox best;
    int fewest = std::numeric_limits<int>::max();
    for (const double factor : {1.0, 0.94, 0.88}) {
        MathPage page(room.width, MathStyle{room.em}.scaled(factor).em);
        page.add(math, room.mostLines, false);
        if (page.compromises() < fewest) {
            fewest = page.compromises();
            best = page.box();
        }
        if (fewest == 0) {
            break;
        }
    }
    return best;
}

}  // namespace vilab
