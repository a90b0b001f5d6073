#include "language/cone_reader.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "subproblem/local_constraint.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

LinearForm scaledForm(LinearForm form, double factor) {
    for (auto& entry : form.coefficients) {
        entry.second *= factor;
    }
    form.constant *= factor;
    return form;
}

/// Adds up the coefficients of each variable, and drops those that are 0.
void collectTerms(LinearForm& form) {
    std::ranges::sort(form.coefficients);
    std::vector<std::pair<Index, double>> sums;
    for (const auto& entry : form.coefficients) {
        if (!sums.empty() && sums.back().first == entry.first) {
            sums.back().second += entry.second;
        } else {
            sums.push_back(entry);
        }
    }
    std::erase_if(sums, [](const auto& entry) { return entry.second == 0; });
    form.coefficients = std::move(sums);
}

/// Whether the squares of its coefficients are ordinary doubles, with room to spare.
bool isInRange(const LinearForm& form) {
    const auto fits = [](const auto& entry) {
        return std::abs(entry.second) >= tinyScale && std::abs(entry.second) <= 1 / tinyScale;
    };
    return std::isfinite(form.constant) && std::ranges::all_of(form.coefficients, fits);
}

/// ‖(a, t)‖ <= t is the ray a = 0, t >= 0. It has no inside, which the solvers for cones need and tangents do not.
bool isRay(const NormBound& norm) {
    const LinearForm opposite = scaledForm(norm.bound, -1);
    return std::ranges::any_of(norm.parts, [&](const LinearForm& part) {
        return (part.coefficients == norm.bound.coefficients && part.constant == norm.bound.constant) ||
               (part.coefficients == opposite.coefficients && part.constant == opposite.constant);
    });
}

struct WeightedNode {
    double weight;
    NodeId id;
};

/// linear + Σ weight·node, over nodes that are neither sums nor multiples.
struct Combination {
    LinearForm linear;
    std::vector<WeightedNode> others;
};

/// linear + Σ weight·first·second
struct Quadratic {
    struct Square {
        double weight;
        LinearForm base;
    };
    struct Product {
        double weight;
        LinearForm first;
        LinearForm second;
    };

    LinearForm linear;
    std::vector<Square> squares;
    std::vector<Product> products;
};

/// Takes the linear terms into squares of their variables, by w(ax + b)² + lx = w(ax + b + h)² − wh(2b + h) for
/// h = l/(2wa). False if one is left over.
bool completeSquares(Quadratic& quadratic) {
    collectTerms(quadratic.linear);
    std::map<Index, double> left(quadratic.linear.coefficients.begin(), quadratic.linear.coefficients.end());
    double& constant = quadratic.linear.constant;
    double terms = 0;
    for (auto& [weight, base] : quadratic.squares) {
        const auto found = base.coefficients.size() == 1 ? left.find(base.coefficients[0].first) : left.end();
        if (found != left.end()) {
            const double h = found->second / (2 * weight * base.coefficients[0].second);
            const double added = weight * h * (2 * base.constant + h);
            constant -= added;
            terms += std::abs(added);
            base.constant += h;
            left.erase(found);
        }
    }
    // x² − 0.2x + 0.01 is a square, though not in doubles. Any more than its few roundings is the user's.
    constexpr double roundings = 4 * std::numeric_limits<double>::epsilon();
    constant = std::abs(constant) <= roundings * terms ? 0 : constant;
    quadratic.linear.coefficients.clear();
    return left.empty();
}

/// Writes a quadratic as a sum of squares and a constant, by Cholesky's method on its matrix in (x, 1). False if it is
/// negative somewhere, or has too many variables.
bool diagonalise(Quadratic& quadratic) {
    constexpr Index mostVariables = 100;
    std::vector<Quadratic::Product> products = std::move(quadratic.products);
    for (const auto& [weight, base] : quadratic.squares) {
        products.push_back({weight, base, base});
    }
    products.push_back({1, quadratic.linear, {.constant = 1}});
    std::vector<Index> variables;
    for (Quadratic::Product& product : products) {
        for (LinearForm* form : {&product.first, &product.second}) {
            for (const auto& entry : form->coefficients) {
                variables.push_back(entry.first);
            }
            form->coefficients.emplace_back(std::numeric_limits<Index>::max(), form->constant);
        }
    }
    sortWithoutRepeats(variables);
    const Index k = std::ssize(variables);
    if (k > mostVariables) {
        return false;
    }
    Matrix q = Matrix::Zero(k + 1, k + 1);
    for (const auto& [weight, first, second] : products) {
        for (const auto& [i, a] : first.coefficients) {
            for (const auto& [j, b] : second.coefficients) {
                q(positionIn(variables, i), positionIn(variables, j)) += weight * a * b / 2;
                q(positionIn(variables, j), positionIn(variables, i)) += weight * a * b / 2;
            }
        }
    }
    // What elimination may leave of an entry that should be 0 is noise[i]·noise[j].
    const Vector noise = (roundingNoise * q.diagonal().cwiseAbs()).cwiseSqrt();
    quadratic = {};
    for (Index j = 0; j <= k; ++j) {
        if (q(j, j) <= noise[j] * noise[j]) {
            if (!(q.col(j).tail(k + 1 - j).array().abs() <= noise[j] * noise.tail(k + 1 - j).array()).all()) {
                return false;
            }
            continue;
        }
        LinearForm base{.constant = q(k, j) / q(j, j)};
        for (Index i = j; i < k; ++i) {
            base.coefficients.emplace_back(variables[i], q(i, j) / q(j, j));
        }
        collectTerms(base);
        quadratic.squares.push_back({q(j, j), std::move(base)});
        for (Index i = j + 1; i <= k; ++i) {
            q.col(i).tail(k - j) -= q(i, j) / q(j, j) * q.col(j).tail(k - j);
        }
    }
    return true;
}

/// The parts whose squares add up to those with a positive weight, and to a positive constant.
std::vector<LinearForm> positiveParts(const Quadratic& quadratic) {
    std::vector<LinearForm> parts;
    for (const auto& [weight, base] : quadratic.squares) {
        if (weight > 0) {
            parts.push_back(scaledForm(base, std::sqrt(weight)));
        }
    }
    if (quadratic.linear.constant > 0) {
        parts.push_back({.constant = std::sqrt(quadratic.linear.constant)});
    }
    return parts;
}

class ConeReader {
public:
    ConeReader(const Expressions& graph, Index n) : graph_(graph), n_(n) {}

    [[nodiscard]] std::optional<NormBound> read(NodeId g) const {
        const Combination sum = combination(g);
        if (sum.others.size() != 1 || !isNorm(sum.others[0].id)) {
            return readSquared(g);
        }
        const auto [weight, norm] = sum.others[0];
        Quadratic squared;
        if (!(weight > 0) || !addSquare({weight * weight, norm}, squared)) {
            return std::nullopt;
        }
        return NormBound{positiveParts(squared), scaledForm(sum.linear, -1), NormBound::Written::AsNorm};
    }

private:
    [[nodiscard]] bool isRoot(NodeId id) const {
        return graph_[id].op == Op::Sqrt || (graph_[id].op == Op::Power && graph_.equals(graph_[id].b, 0.5));
    }

    [[nodiscard]] bool isNorm(NodeId id) const { return graph_[id].op == Op::Hypot || isRoot(id); }

    // Taken from the back, a node comes up once, after all the nodes that use it.
    [[nodiscard]] Combination combination(NodeId root) const {
        Combination sum;
        std::map<NodeId, double> weights{{root, 1}};
        while (!weights.empty()) {
            graph_.interrupt().check();
            const auto [id, weight] = *weights.rbegin();
            weights.erase(id);
            const Node& node = graph_[id];
            if (node.op == Op::Constant) {
                sum.linear.constant += weight * node.value;
            } else if (node.op == Op::Variable) {
                sum.linear.coefficients.emplace_back(node.a, weight);
            } else if (node.op == Op::Sum) {
                for (Index i = 0; i < n_; ++i) {
                    sum.linear.coefficients.emplace_back(i, weight);
                }
            } else if (node.op == Op::Add || node.op == Op::Subtract) {
                weights[node.a] += weight;
                weights[node.b] += node.op == Op::Add ? weight : -weight;
            } else if (node.op == Op::Negate) {
                weights[node.a] -= weight;
            } else if (node.op == Op::Multiply && graph_.isConstant(node.a)) {
                weights[node.b] += weight * graph_[node.a].value;
            } else if (node.op == Op::Multiply && graph_.isConstant(node.b)) {
                weights[node.a] += weight * graph_[node.b].value;
            } else if (node.op == Op::Divide && graph_.isConstant(node.b)) {
                weights[node.a] += weight / graph_[node.b].value;
            } else {
                sum.others.push_back({weight, id});
            }
        }
        collectTerms(sum.linear);
        return sum;
    }

    static void addSquareOf(double weight, LinearForm base, Quadratic& sum) {
        if (base.coefficients.empty() || weight == 0) {
            sum.linear.constant += weight * base.constant * base.constant;
        } else {
            sum.squares.push_back({weight, std::move(base)});
        }
    }

    /// sum += weight·node². False if that is no sum of squares.
    bool addSquare(WeightedNode root, Quadratic& sum) const {
        // A norm of many numbers is a chain of as many nodes, so only roots, which nest in the text, may recurse.
        std::vector<WeightedNode> pending{root};
        while (!pending.empty()) {
            const WeightedNode next = pending.back();
            pending.pop_back();
            Combination base = combination(next.id);
            if (base.others.empty()) {
                addSquareOf(next.weight, std::move(base.linear), sum);
                continue;
            }
            if (base.others.size() > 1 || !base.linear.coefficients.empty() || base.linear.constant != 0) {
                return false;
            }
            const auto [factor, id] = base.others[0];
            const double weight = next.weight * factor * factor;
            if (graph_[id].op == Op::Hypot) {
                pending.push_back({weight, graph_[id].a});
                pending.push_back({weight, graph_[id].b});
            } else if (graph_[id].op == Op::Abs) {
                pending.push_back({weight, graph_[id].a});
            } else if (!isRoot(id) || !addRadicand({weight, graph_[id].a}, sum)) {
                return false;
            }
        }
        return true;
    }

    /// sum += weight·node, which is the square of the node's root only if the node is nowhere negative.
    bool addRadicand(WeightedNode radicand, Quadratic& sum) const {
        Quadratic own;
        if (!addTerms(radicand.id, own)) {
            return false;
        }
        const auto isPositive = [](const Quadratic::Square& square) { return square.weight > 0; };
        Quadratic completed = own;
        if (own.products.empty() && std::ranges::all_of(own.squares, isPositive) && completeSquares(completed)) {
            own = std::move(completed);
        } else if (!diagonalise(own)) {
            return false;
        }
        if (own.linear.constant < 0) {
            return false;
        }
        sum.linear.constant += radicand.weight * own.linear.constant;
        for (auto& [weight, base] : own.squares) {
            addSquareOf(radicand.weight * weight, std::move(base), sum);
        }
        return true;
    }

    /// Fills an empty `sum` with the node. False if that is not quadratic.
    bool addTerms(NodeId root, Quadratic& sum) const {
        Combination terms = combination(root);
        sum.linear = std::move(terms.linear);
        const auto add = [&](const WeightedNode& term) {
            const Node& node = graph_[term.id];
            if (node.op == Op::Square || (node.op == Op::Multiply && node.a == node.b)) {
                return addSquare({term.weight, node.a}, sum);
            }
            return node.op == Op::Multiply && addProduct(term.weight, combination(node.a), combination(node.b), sum);
        };
        return std::ranges::all_of(terms.others, add);
    }

    static bool addProduct(double weight, Combination first, Combination second, Quadratic& sum) {
        if (!first.others.empty() || !second.others.empty()) {
            return false;
        }
        const auto isMultiple = [](const LinearForm& form) {
            return form.coefficients.size() == 1 && form.constant == 0;
        };
        // As 2*x1*x1, which is (2*x1)*x1.
        if (isMultiple(first.linear) && isMultiple(second.linear) &&
            first.linear.coefficients[0].first == second.linear.coefficients[0].first) {
            const auto [variable, factor] = first.linear.coefficients[0];
            addSquareOf(weight * factor * second.linear.coefficients[0].second, {{{variable, 1}}}, sum);
        } else {
            sum.products.push_back({weight, std::move(first.linear), std::move(second.linear)});
        }
        return true;
    }

    [[nodiscard]] std::optional<NormBound> readSquared(NodeId g) const {
        Quadratic sum;
        if (!addTerms(g, sum) || !sum.products.empty() || !completeSquares(sum)) {
            return std::nullopt;
        }
        const auto isNegative = [](const Quadratic::Square& square) { return !(square.weight > 0); };
        const auto negatives = std::ranges::count_if(sum.squares, isNegative);
        const double constant = sum.linear.constant;
        if (negatives == 0 && constant <= 0) {
            return NormBound{positiveParts(sum), {.constant = std::sqrt(-constant)}, NormBound::Written::AsSquaredBall};
        }
        if (negatives == 1 && constant >= 0) {
            const auto& [weight, base] = *std::ranges::find_if(sum.squares, isNegative);
            return NormBound{positiveParts(sum), scaledForm(base, std::sqrt(-weight)),
                             NormBound::Written::AsSquaredCone};
        }
        return std::nullopt;
    }

    const Expressions& graph_;
    Index n_;
};

}  // namespace

std::optional<NormBound> readNormBound(const Expressions& expressions, NodeId g, Index n) {
    std::optional<NormBound> norm = ConeReader(expressions, n).read(g);
    const bool isUsable = norm && !norm->parts.empty() && isInRange(norm->bound) &&
                          std::ranges::all_of(norm->parts, isInRange) &&
                          !(norm->written == NormBound::Written::AsNorm && isRay(*norm));
    return isUsable ? std::move(norm) : std::nullopt;
}

int signWithin(const LinearForm& form, const Vector& lower, const Vector& upper) {
    for (const int sign : {1, -1}) {
        double least = sign * form.constant;
        double terms = std::abs(least);
        for (const auto& [i, coefficient] : form.coefficients) {
            const double term = sign * coefficient * (sign * coefficient > 0 ? lower[i] : upper[i]);
            least += term;
            terms += std::abs(term);
        }
        // As 0.1x − 0.07 is at x = 0.7.
        if (least > -infinity && least >= -roundingNoise * terms) {
            return sign;
        }
    }
    return 0;
}

std::shared_ptr<const ConvexConstraint> makeNormConstraint(std::string name, const NormBound& norm) {
    std::vector<ConeEntry> entries;
    Vector offsets(1 + norm.parts.size());
    for (Index row = 0; row < offsets.size(); ++row) {
        const LinearForm& form = row == 0 ? norm.bound : norm.parts[row - 1];
        offsets[row] = form.constant;
        for (const auto& [variable, coefficient] : form.coefficients) {
            entries.emplace_back(row, variable, coefficient);
        }
    }
    const bool isSmooth = norm.written == NormBound::Written::AsSquaredBall && norm.bound.constant > 0;
    return coneFromEntries(std::move(name), std::move(entries), std::move(offsets),
                           isSmooth ? Cone::Form::Squared : Cone::Form::Norm);
}

}  // namespace vilab
