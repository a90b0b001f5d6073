// Feasible sets whose variables have very different units.
#include <cmath>

#include "linalg/double_double.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class MixedUnitsTest : public QObject {
    Q_OBJECT

private:
    struct Drawn {
        Polyhedron polyhedron;
        Vector inside;
    };

    static Drawn draw(Index n, Index rows, Index equalities, double decades, Random& random) {
        const Matrix a = random.matrix(rows, n, -9, 9).array().round();
        const Vector inside = random.vector(n, -5, 5).array().round();
        Vector room = random.vector(rows, 1, 3);
        room.head(equalities).setZero();
        const Vector units = (std::log(10.0) * random.vector(n, -decades, decades)).array().exp();
        return {{Vector::Constant(n, -infinity), Vector::Constant(n, infinity), (a * units.asDiagonal()).sparseView(),
                 a * inside + room, equalities},
                inside.cwiseQuotient(units)};
    }

private slots:
    void twoDoublesKeepThirtyDigits() {
        const DoubleDouble third = DoubleDouble(1) / 3;
        VERIFY_AT_MOST(static_cast<double>(abs(third * 3 - 1)), 1e-31);
        VERIFY_AT_MOST(std::abs(static_cast<double>((third + 1e-25) - third) / 1e-25 - 1), 1e-6);
        QVERIFY(third + 1e-25 > third);
    }

    void theyAreSolvedAndTheAnswerMeetsEveryRow() {
        Random random(1);
        for (int round = 0; round < 150; ++round) {
            const Index n = 2 + random.below(round % 10 == 0 ? 25 : 6);
            const Index equalities = round % 3 == 0 ? random.below(n) : 0;
            const auto [given, inside] =
                draw(n, equalities + 2 + random.below(2 * n), equalities, 4 + round % 2, random);
            const Problem problem{
                makeOperator(
                    n, [](const Vector& x) { return x; }, [n](const Vector&) { return Matrix::Identity(n, n); }),
                FeasibleSet(given)};
            const Result result = solve(problem, Vector::Zero(n), {.method = "hybrid"});
            QVERIFY2(result.solved(), (std::to_string(round) + ": " + result.message).c_str());
            const Vector excess = given.a * result.x - given.b;
            VERIFY_AT_MOST(excess.maxCoeff(), 1e-6);
            VERIFY_AT_MOST(excess.head(equalities).norm(), 1e-6);
            VERIFY_AT_MOST(result.x.dot(result.x - inside), 1e-9 * inside.squaredNorm());
        }
    }

    void anEmptyOneIsRefusedWithItsProof() {
        Random random(2);
        for (const Index n : {2, 3, 4, 5, 6, 8, 12, 201}) {
            Polyhedron given = draw(n, 2 * n, 0, n < 100 ? 4 : 0, random).polyhedron;
            // The last row asks for more than the sum of the first two allows.
            Matrix a = given.a;
            a.row(2 * n - 1) = -a.row(0) - a.row(1);
            given.a = a.sparseView();
            given.b[2 * n - 1] = -given.b[0] - given.b[1] - 1;
            VERIFY_CONTAINS(errorOf([&] { static_cast<void>(FeasibleSet(given)); }), "the feasible set is empty");
        }
    }
};

const bool mixedUnitsTestAdded = addSuite<MixedUnitsTest>("mixed_units");

}  // namespace vilab::test

#include "mixed_units_test.moc"
