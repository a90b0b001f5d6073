#include <fmt/format.h>

#include "language/formula_error.h"
#include "language/iteration.h"
#include "language/typesetter.h"
#include "methods/registry.h"
#include "methods/typed_method.h"
#include "study/sweep.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class TypedMethodsTest : public QObject {
    Q_OBJECT

private:
    /// Takes x and k to the next x.
    using Stepper = std::function<Vector(const Vector& x, int k)>;

    static Trace typed(const std::string& text, const Problem& problem, int steps) {
        return trace(problem, problem.starts[0], *typedMethod("m.method", text),
                     {.tolerance = 1e-300, .maxSteps = steps});
    }

    /// At x = (3, −4, 12), where F = (4, −3, 13) and C = [0, 5]³.
    static LineValue valueOf(const std::string& formula) {
        static const Problem problem =
            problemFrom("n = 3\nF = 'x[i] + 1'\nstarts = [[3, -4, 12]]\nset = {lower = 0, upper = 5}");
        return typed("param two = 2\nv = " + formula + "\nx = x/2", problem, 1).steps.at(1).lines.at(0);
    }

    /// The textbook forms, written without the language.
    static Stepper byHand(const std::string& id, const Problem& problem, double tau) {
        const auto f = [&problem](const Vector& x) { return valueAt(problem, x); };
        const auto p = [&problem](const Vector& x) { return problem.set.project(x); };
        const Vector start = problem.starts[0];
        if (id == "popov") {
            return
                [=, u = start](const Vector& v, int /*k*/) mutable { return p((u = p(u - tau * f(v))) - tau * f(v)); };
        }
        if (id == "tseng") {
            return [=](const Vector& x, int /*k*/) -> Vector {
                const Vector y = p(x - tau * f(x));
                return y + tau * (f(x) - f(y));
            };
        }
        if (id == "optimistic") {
            return [=, before = start](const Vector& x, int /*k*/) mutable {
                return p(x - 2 * tau * f(x) + tau * f(std::exchange(before, x)));
            };
        }
        if (id == "anchored") {
            return [=](const Vector& x, int k) {
                const Vector pulled = (k * x + start) / (k + 1.0);
                return p(pulled - tau * f(p(pulled - tau * f(x))));
            };
        }
        const double phi = 1.5;
        const Vector near = p(start - 1e-6 * f(start));
        return [=, before = near, mean = start, theta = 1.0,
                lambda = (start - near).norm() / (f(start) - f(near)).norm()](const Vector& x, int /*k*/) mutable {
            const double ratio = (x - before).squaredNorm() / (f(x) - f(before)).squaredNorm();
            const double next = std::min({(1 + phi) / (phi * phi) * lambda, phi * theta / (4 * lambda) * ratio, 1e6});
            theta = phi * next / std::exchange(lambda, next);
            mean = ((phi - 1) * x + mean) / phi;
            before = x;
            return p(mean - lambda * f(x));
        };
    }

    /// A formula for a vector, and its value.
    static std::pair<std::string, Vector> randomFormula(const Vector& x, int depth, Random& random) {
        if (depth == 0) {
            return random.below(2) == 0 ? std::pair("x", x) : std::pair("F(x)", Vector(x.array() + 1));
        }
        const auto [a, u] = randomFormula(x, depth - 1, random);
        const auto [b, v] = randomFormula(x, static_cast<int>(random.below(depth)), random);
        switch (random.below(8)) {
            case 0: return {fmt::format("({} - {})", a, b), u - v};
            case 1: return {fmt::format("(2*{} + {}/two)", a, b), 2 * u + v / 2};
            case 2: return {fmt::format("P({} + {})", a, b), (u + v).cwiseMax(0).cwiseMin(5)};
            case 3: return {fmt::format("({} .* tanh({}))", a, b), u.array() * v.array().tanh()};
            case 4: return {fmt::format("({} - sigmoid({}))", a, b), u.array() - 1 / (1 + (-v.array()).exp())};
            case 5:
                return {fmt::format("if(norm({0}) < norm({1}) + 0.1234, {0}, -{1})", a, b),
                        u.norm() < v.norm() + 0.1234 ? u : Vector(-v)};
            case 6:
                return {fmt::format("(F({}) * cos(dot({}, x)/99))", a, b), (u.array() + 1) * std::cos(v.dot(x) / 99)};
            default: return {fmt::format("max({}, {}, 1)", a, b), u.cwiseMax(v).cwiseMax(1)};
        }
    }

private slots:
    void theBaselinesEqualTheirIterationsInCpp() {
        Random random(16);
        int compared = 0;
        for (int round = 0; round < 12; ++round) {
            const Problem problem = randomMonotoneProblem(static_cast<SetKind>(round % 4), 2 + random.below(6), random);
            for (const std::string id : {"popov", "tseng", "optimistic", "anchored", "golden"}) {
                const Trace run =
                    trace(problem, problem.starts[0], {.method = id, .maxSteps = 15, .options = {{"tau", "0.02"}}});
                const Stepper step = byHand(id, problem, 0.02);
                compared += run.result.steps;
                Vector x = problem.starts[0];
                for (int k = 1; k <= run.result.steps; ++k) {
                    x = step(x, k);
                    // golden's first step size is a quotient of differences over 1e-6.
                    QVERIFY2((run.steps[k].x - x).norm() <= (id == "golden" ? 1e-6 : 1e-9) * (1 + x.norm()),
                             fmt::format("{}, round {}, step {}", id, round, k).c_str());
                }
            }
        }
        QCOMPARE_GT(compared, 600);
    }

    void aTypedProjectionStepIsTheBuiltInOne() {
        const Problem problem = loadProblem("ex12");
        const Settings settings{.method = "projection", .maxSteps = 30, .options = {{"tau", "0.01"}}};
        const Result builtIn = solve(problem, problem.starts[0], settings);
        const Result mine = typed("x = P(x - 0.01F(x))", problem, 30).result;
        VERIFY_AT_MOST((mine.x - builtIn.x).norm(), 1e-12);
        QCOMPARE(mine.fEvaluations, builtIn.fEvaluations);
    }

    void theBaselinesSolveWhatTheyAreFor() {
        for (const char* example : {"rotation", "zero-sum", "rock-paper-scissors"}) {
            const Problem problem = loadProblem(example);
            for (const std::string id : {"popov", "tseng", "optimistic", "anchored", "golden"}) {
                const double tolerance = id == "anchored" ? 1e-2 : 1e-8;
                const Result result =
                    solve(problem, problem.starts[0], {.method = id, .tolerance = tolerance, .maxSteps = 5000});
                QVERIFY2(result.converged(), (id + ": " + result.message).c_str());
                VERIFY_AT_MOST(residualAt(problem, result.x), 1.001 * tolerance);
            }
        }
    }

    void fIsEvaluatedOnceAtEachPoint() {
        Problem problem = loadProblem("rotation");
        std::int64_t calls = 0;
        problem.f = makeOperator(2, [&](const Vector& x) { return ++calls, Vector{{x[1], -x[0]}}; });
        for (const auto& [text, perStep] :
             std::vector<std::pair<std::string, int>>{{"y = x - F(x)/9\nx = x - F(y)/9 + 0*F(y)", 2},
                                                      {"start old = x\ng = 2F(x) - F(old)\nold = x\nx = x - g/9", 1},
                                                      {"y = x - F(x)/9\nx = if(norm(F(y)) < inf, y, x)", 1},
                                                      {"x = x - if(k > 0, F(x), F(2x))/9", 1}}) {
            calls = 0;
            QCOMPARE(typed(text, problem, 10).result.fEvaluations, 1 + 10 * perStep);
            QCOMPARE(calls, 1 + 10 * perStep);
        }
    }

    void formulasHaveTheirValues() {
        for (const auto& [formula, expected] :
             std::vector<std::pair<std::string, double>>{{"norm(x)", 13},
                                                         {"‖x‖^2", 169},
                                                         {"dot(x, F(x))", 180},
                                                         {"⟨x, P(x)⟩", 69},
                                                         {"sum(x)/n + k", 11.0 / 3 + 1},
                                                         {"max(abs(x)) - min(x)", 16},
                                                         {"sum(x^2)", 169},
                                                         {"sum(x ./ x + ones)", 6},
                                                         {"mod(7, two)", 1},
                                                         {"-two^2", -4},
                                                         {"e^(k - 1) ...\n + 1", 2},
                                                         {"\\frac{two}{4}", 0.5},
                                                         {"if(1 < two <= 2, 5, 6)", 5},
                                                         {"if(1 < two < 2, 5, 6)", 6},
                                                         {"if(not k = 1 or two != 2, 5, 6)", 6},
                                                         {"if(k > 1 and k > 2 or k >= 1, 5, 6)", 5},
                                                         {"if(k > 1 and (k > 2 or k >= 1), 5, 6)", 6},
                                                         {"1 + if(k = 2, 1, if(k = 1, 10, 100))", 11},
                                                         {"(1 +  # one\n\n 2) *\n 3", 9}}) {
            QVERIFY2(std::abs(valueOf(formula).number - expected) < 1e-13, formula.c_str());
        }
    }

    void seededFormulasHaveTheirValues() {
        Random random(3);
        for (int round = 0; round < 300; ++round) {
            const auto [formula, expected] = randomFormula(Vector{{3, -4, 12}}, 1 + round % 5, random);
            QVERIFY2((valueOf(formula).vector - expected).norm() <= 1e-11 * (1 + expected.norm()), formula.c_str());
        }
    }

    void pointsAreToldFromDirections() {
        const auto isPoint = [](const std::string& lines) {
            const Iteration iteration = readIteration("param t = 1\nstart s = 0*x\n" + lines + "\nx = x/2");
            return std::ranges::find(iteration.lines, "v", &Iteration::Line::name)->isPoint;
        };
        for (const char* point :
             {"v = P(F(x))", "v = x - F(x)", "v = 2x - P(x)", "v = (x + t*P(x))/(1 + t)", "v = max(x, 0)",
              "s = s + x\nv = s/k", "g = F(x) + x/k\nv = x - t*g", "v = x/2\ng = F(v)"}) {
            QVERIFY2(isPoint(point), point);
        }
        for (const char* direction : {"v = F(x)", "v = x - P(x)", "v = 0*x", "v = x/norm(x)", "v = sign(x)",
                                      "v = F(x) + x/k", "v = F(x) + t*x"}) {
            QVERIFY2(!isPoint(direction), direction);
        }
    }

    void aRateOfOneOverKIsNoStall() {
        const Problem problem = loadProblem("rotation");
        const Result result =
            solve(problem, problem.starts[0],
                  {.method = "anchored", .tolerance = 2e-4, .maxSteps = 20'000, .options = {{"tau", "0.3"}}});
        QVERIFY2(result.converged() && result.steps > 15'000, result.message.c_str());
        QCOMPARE(typed("x = -x", problem, 1000).result.status, Status::Stalled);
    }

    void namesKeepTheirValuesAndTheStartIsUsedAsItIs() {
        const Problem problem = problemFrom("F = ['x1']\nstarts = [[-8]]\nset.lower = 0\nset.upper = 0");
        const Trace run =
            typed("param t = 4\nt = t/2\ntotal = total + k\nx = x + t*ones\nstart total = 100 + k", problem, 3);
        QCOMPARE(run.steps[0].x[0], -8);
        QCOMPARE(run.result.x[0], -8 + 2 + 1 + 0.5);
        QCOMPARE(run.steps[3].lines.at(2).number, 106);
        QCOMPARE(run.result.status, Status::StepLimit);
    }

    void errorsNameThePlaceAndTheCause() {
        for (const auto& [text, expected] : std::vector<std::pair<std::string, std::string>>{
                 {"param tau = 1\nx = P(x - tau)", "2:11: 'tau' is a number, and cannot be added to a vector"},
                 {"x = 1 + 2 - x", "1:5: this is a number"},
                 {"param τ = 1\nx = x - τ*F(τ)", "2:13: F takes a vector, but 'τ' is a number"},
                 {"x = norm(x)", "1:5: 'x' is a vector, but this is a number"},
                 {"start m = 0\nm = F(x)\nx = x - m", "2:5: 'm' is a number, but this is a vector; a vector of zeros"},
                 {"start m = 0\nm = 0.9m + F(x)\nx = x - m",
                  "2:5: this is a number, and cannot be added to a vector; to make 'm' a vector"},
                 {"x = x - F(x0)", "1:11: unknown name 'x0'; to keep the start"},
                 {"y = x\nstart z = y\nx = y", "2:11: 'y' has no value yet: start lines run before"},
                 {"param a = 1, b = 2\nx = x", "1:16: each param needs a line of its own"},
                 {"param tau = 1\nparam τ = 2\nx = x", "2:7: 'τ' is declared twice"},
                 {"x = x*dot(x, 2)", "1:14: an inner product takes a vector"},
                 {"x = x - x*F(x)", "1:10: both sides are vectors: write dot"},
                 {"x = x - last\nlast = F(x)", "1:9: 'last' has no value yet"},
                 {"param tau = 1\n\nx = x - tua*F(x)", "3:9: unknown name 'tua'; did you mean 'tau'?"},
                 {"x = x - f(x)", "1:9: there is no function 'f'; F and P are capitals"},
                 {"x = x[1]*x", "1:5: a method works on whole vectors"},
                 {"x = P(x - F(x)\ny = x", "1:6: this bracket is never closed"},
                 {"x = (x +\n  # so far\n  2)", "3:3: '2' is a number"},
                 {"x = if(x > 0, x, x)", "1:8: 'x' is a vector, and only numbers are compared"},
                 {"x = if(k > 1, x, 0)", "1:18: this is a number, but the other branch is a vector"},
                 {"x = x*(k > 1)", "1:8: a condition is no value"},
                 {"y = x = x", "1:7: unexpected '='"},
                 {"x += x", "1:1: a line is NAME = FORMULA"},
                 {"x = x % 2", "1:7: the character '%' has no meaning in a formula; a comment begins with #"},
                 {"k = 2\nx = x", "1:1: k counts the steps"},
                 {"param P = 2\nx = x", "1:7: 'P' is the name of a function"},
                 {"param tol = 2\nx = x", "1:7: 'tol' is a setting of every run"},
                 {"param a = 2\nparam a = 3\nx = x", "2:7: 'a' is declared twice"},
                 {"param a = 2\nparam b = 1/a\nx = x", "2:13: a param is a plain number"},
                 {"param a = 0 in (0, 1]\nx = x", "1:11: 0 lies outside its range"},
                 {"param a = 1 in [2, 0]\nx = x", "1:16: a range must go from its lower end"},
                 {"param a = 0,5\nx = x", "1:12: unexpected ','; write decimals with a point"},
                 {"start x = P(x)\ny = F(x)", "2:9: no line of the step sets x"},
                 {"", "1:1: no line of the step sets x"},
                 {"x = " + std::string(300, '(') + "x" + std::string(300, ')'),
                  "1:205: the formula is nested too deeply"}}) {
            const std::string source = text;
            VERIFY_CONTAINS(errorOf([&] { readTypedMethod("m.method", source); }), "m.method:" + expected);
        }
    }

    void aValueThatIsNotFiniteEndsTheRunAndIsNamed() {
        const Problem problem = problemFrom("F = ['log(x1)']\nstarts = [[3]]\nset = {lower = 0.5, upper = 4}");
        for (const auto& [text, expected] : std::vector<std::pair<std::string, std::string>>{
                 {"g = F(x)\nt = sqrt(2 - k)\nx = P(x - t*g/9)",
                  "after 2 steps: line 2 of the method makes 't' undefined"},
                 {"x = P(x - F(x)/0)", "after 0 steps: line 1 of the method makes 'x' undefined"},
                 {"\nx = x - F(-x)", "component 1 of F is undefined at the point at which line 2 asks for F"},
                 {"x = -x", "component 1 of F is undefined at the new x"}}) {
            const Result result = typed(text, problem, 10).result;
            QCOMPARE(result.status, Status::NotFinite);
            QVERIFY(result.x.allFinite());
            VERIFY_CONTAINS(result.message, expected);
        }
    }

    void aParamIsAnOptionOfItsOwnMethodOnly() {
        const MethodFiles files = [](const std::string& name) {
            return typedMethod(
                name, "param gamma = 1.5 in [1, 2]\nparam alpha = 1\nparam w = 1/4\nx = x - w*alpha*gamma*F(x)");
        };
        const Settings shared{.options = {{"gamma", "0.2"}, {"alpha", "5"}, {"start", "project"}}};
        const std::vector<Solver> solvers =
            solversOf(parseEntries("m.method,m.method:γ=2:alpha=3,irqn", files), shared, shared);
        QCOMPARE(solvers[0].options().own.at("gamma"), 1.5);
        QVERIFY(solvers[0].options().projectStart);
        QCOMPARE(solvers[1].name, "m γ = 2, α = 3");
        QCOMPARE(solvers[1].options().alpha, Options().alpha);
        QCOMPARE(solvers[2].options().gamma, 0.2);
        VERIFY_CONTAINS(errorOf([&] { parseEntry("m.method:gamma=2.5", files); }), "gamma must lie in [1, 2]");
        VERIFY_CONTAINS(errorOf([&] { parseEntry("m.method"); }), "is a file");

        // x − 1.5·w·x leaves nothing of x at w = 2/3 only.
        const SourcePointer source = sourceFrom("F = ['x1']");
        const std::vector<SweepAxis> axes{{.name = "w", .from = 0.5, .to = 1, .count = 4}};
        const Sweep sweep =
            computeSweep(*source, {}, Vector::Ones(1),
                         {axes, solversForSweep(parseEntries("m.method,irqn", files), {}, {}, axes)}, {});
        QCOMPARE(sweep.outcomes[0][1].steps, 1);
        QCOMPARE(sweep.outcomes[0][0].steps, 10);
        QCOMPARE(sweep.outcomes[1][0].steps, sweep.outcomes[1][3].steps);
    }

    void linesAreSetAsMathematics() {
        const auto set = [](const char* text) { return linearText(typeset(text, Purpose::ForMethods)); };
        QCOMPARE(set("t = dot(u, v) * norm(u)"), "t = ⟨u, v⟩ ‖u‖");
        QCOMPARE(set("y = if(a < b and c != 1, u .* v, x_old)"), "y = if(a < b and c ≠ 1, u ∘ v, x_old)");
    }

    void damagedTextIsRefusedAtAPlaceInItOrRuns() {
        const std::vector<std::string> pieces{"(",   ")",  "\n",    "#", ",",    "=",      " in ",   "x", "F",
                                              "if(", "<",  " not ", "[", "‖",    "start ", "param ", "-", "^",
                                              "0",   "\\", "⟨",     "|", "\xC3", ".*",     "k",      "$"};
        const Problem problem = loadProblem("zero-sum");
        const std::vector<MethodDescriptor> baselines = typedBaselineDescriptors();
        Random random(5);
        int ran = 0;
        for (int round = 0; round < 3000; ++round) {
            std::string text = baselines[round % baselines.size()].iteration->text;
            for (Index change = random.below(3); change >= 0; --change) {
                text.replace(random.below(std::ssize(text)), random.below(4), pieces[random.below(std::ssize(pieces))]);
            }
            try {
                const Result result = typed(text, problem, 3).result;
                QVERIFY(result.x.allFinite() && (!result.converged() || residualAt(problem, result.x) == 0));
                ++ran;
            } catch (const FormulaError& error) {
                QVERIFY2(error.span().begin <= error.span().end && error.span().end <= text.size(), text.c_str());
            }
        }
        QVERIFY(ran > 300 && ran < 2700);
    }
};

const bool typedMethodsTestAdded = addSuite<TypedMethodsTest>("typed_methods");

}  // namespace vilab::test

#include "typed_methods_test.moc"
