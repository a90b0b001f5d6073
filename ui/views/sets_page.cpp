#include "views/sets_page.h"

#include <QFileDialog>
#include <QHeaderView>
#include <QSortFilterProxyModel>

#include "io/matrix_market.h"
#include "plots/study_figures.h"
#include "study/start_samples.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

/// More than this would make sorting the table slow. The command line takes far more.
constexpr int mostStartsInSet = 10'000;

}  // namespace

SetsPage::SetsPage(Document& document, LiveRuns& runs)
    : StudyPage(document, runs),
      cost_(choiceAmong<Measure>(tr("What a run costs"),
                                 {{tr("steps"), Measure::Steps}, {tr("evaluations"), Measure::Evaluations}})) {
    const auto countField = [&](const QString& name, int ViewSettings::*field, int least, int most) {
        auto* made = new Field(name, [=, &document](const std::string& text) {
            const auto value = static_cast<int>(requireInteger(text, name.toStdString(), least, most));
            document.changeView([&](ViewSettings& view) { view.*field = value; });
        });
        made->setMaximumWidth(fontMetrics().horizontalAdvance("00000000"));
        return made;
    };
    count_ = countField(tr("The number of starts"), &ViewSettings::sampleCount, 1, mostStartsInSet);
    seed_ = countField(tr("The seed of the sample"), &ViewSettings::sampleSeed, 0, limits::steps);
    addPlots();
    auto* controls = new QVBoxLayout;
    controls->setContentsMargins(0, 0, 0, 0);
    controls->addLayout(
        row({viewChoice(document, tr("Which starts"), &ViewSettings::sampling,
                        {{tr("Random, inside C"), Sampling::Inside},
                         {tr("Random, in a box around the starts"), Sampling::Box},
                         {tr("The listed starts"), Sampling::Listed},
                         {tr("From a file"), Sampling::File}}),
             new QLabel(tr("count")), count_, new QLabel(tr("seed")), seed_,
             button(tr("CSV file…"), tr("Read starts from a file, a row for each"),
                    [this] {
                        loadStarts(QFileDialog::getOpenFileName(this, tr("Read starts"), {},
                                                                tr("Tables (*.csv *.tsv *.txt *.mtx);;All files (*)")));
                    }),
             nullptr, new QLabel(tr("Cost in")), cost_}));
    controls->addWidget(count_->errorLabel());
    controls->addWidget(seed_->errorLabel());
    arrange(controls, makeTable());
    connect(cost_, &QComboBox::activated, &board(), &Board::invalidate);
    connect(&document, &Document::viewChanged, this, &SetsPage::followView);
    connect(&document, &Document::changed, this, [this](Document::Change change) {
        if (change == Document::Change::Starts && this->document().view().sampling >= Sampling::Listed) {
            outdate();
        }
    });
    connect(&reader_, &Job::failed, this,
            [this](const InputError& error) { emit this->document().refused(qt(error.what())); });
}

void SetsPage::addPlots() {
    using Maker = std::function<Figure(const StartComparison&, Measure, const Theme&)>;
    const std::vector<std::pair<QString, Maker>> makers{
        {tr("Success rate"),
         [](const StartComparison& all, Measure /*cost*/, const Theme& theme) { return successFigure(all, theme); }},
        {tr("Distribution"), distributionFigure},
        {tr("Residual bands"),
         [](const StartComparison& all, Measure /*cost*/, const Theme& theme) { return bandFigure(all, theme); }},
        {tr("Performance profile"), performanceFigure}};
    int position = 0;
    for (const auto& [name, maker] : makers) {
        const auto composer = [this, maker = maker](const Theme& theme) {
            return comparison_ ? maker(*comparison_, chosenIn<Measure>(*cost_), theme) : placeholder();
        };
        board().addPlot(name, composer, position / 2, position % 2);
        ++position;
    }
}

QTableView* SetsPage::makeTable() {
    rows_ = new TableModel(
        {tr("Method"), tr("Status"), tr("Steps"), tr("F evals"), tr("Residual"), tr("Natural"),
         tr("Start (double-click to open)")},
        [this](int index) { return runEntries(index); }, this);
    auto* sorted = new QSortFilterProxyModel(this);
    sorted->setSourceModel(rows_);
    sorted->setSortRole(TableModel::sortRole);
    QTableView* view = table(tr("Runs of the set"), sorted);
    view->horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    view->setSortingEnabled(true);
    connect(view, &QTableView::activated, this, [this, sorted](const QModelIndex& index) {
        const std::size_t run = sorted->mapToSource(index).row();
        const auto all = comparison_;
        if (all->starts.front().size() == document().scene().size()) {
            runs().openRun(all->starts[run / all->methods.size()], all->methods[run % all->methods.size()].entry);
        }
    });
    return view;
}

TableModel::Entries SetsPage::runEntries(int index) const {
    const std::size_t method = index % comparison_->methods.size();
    const std::size_t start = index / comparison_->methods.size();
    const Outcome& outcome = comparison_->outcomes[method][start];
    return {{qt(comparison_->methods[method].name)},
            {statusWords(outcome.status)},
            numberEntry(outcome.steps),
            numberEntry(static_cast<double>(outcome.fEvaluations)),
            numberEntry(outcome.residual),
            numberEntry(outcome.naturalResidual),
            {"  " + startText(comparison_->starts[start])}};
}

SetsPage::Choice SetsPage::chosen() const {
    const ViewSettings& view = document().view();
    return {view.sampling, view.sampleCount, view.sampleSeed};
}

void SetsPage::followView() {
    const auto [sampling, count, seed] = chosen();
    count_->showValue(QString::number(count));
    seed_->showValue(QString::number(seed));
    count_->setEnabled(sampling < Sampling::Listed);
    seed_->setEnabled(sampling < Sampling::Listed);
    if (std::exchange(planned_, chosen()) != chosen()) {
        outdate();
    }
}

void SetsPage::loadStarts(const QString& path) {
    if (path.isEmpty() || !document().problem()) {
        return;
    }
    reader_.start([this, name = path.toStdString(), problem = document().problem()](Job::Context& context) {
        Warnings warnings;
        const std::vector<Vector> starts = readPointsFile(name, *problem, warnings);
        if (starts.size() > mostStartsInSet) {
            throw InputError("the window takes up to 10000 starts; vilab-cli compare takes more", {name});
        }
        context.post([this, starts, warnings] {
            if (starts.front().size() == document().scene().size()) {
                document().edit({tr("Read a set of starts")}, [&](Scene& scene) {
                    scene.startsFromFile = {starts.begin(), starts.end()};
                });
                document().changeView([](ViewSettings& view) { view.sampling = Sampling::File; });
                emit document().refused(qt(join(warnings, " ")));
            }
        });
    });
}

StudyPage::Work SetsPage::plan() {
    const auto [sampling, count, seed] = planned_ = chosen();
    std::vector<Vector> given;
    if (sampling == Sampling::File) {
        given.assign(document().scene().startsFromFile.begin(), document().scene().startsFromFile.end());
    }
    for (const auto& [x, ticked] : document().starts()) {
        if (sampling == Sampling::Listed && ticked) {
            given.push_back(*x);
        }
    }
    if (sampling >= Sampling::Listed && given.empty()) {
        throw InputError(
            (sampling == Sampling::File ? tr("Choose a CSV file of starts.") : tr("Tick a start.")).toStdString());
    }
    return [this, problem = document().problem(), methods = document().scene().tickedSolvers(), given,
            choice = planned_](Job::Context& context) mutable {
        const auto [how, size, drawn] = choice;
        if (how == Sampling::Inside) {
            given = sampleInside(problem->set, regionOfInterest(*problem), size, drawn);
        } else if (how == Sampling::Box) {
            given = sampleRegion(regionAroundStarts(*problem), size, drawn);
        }
        context.post([this, done = std::make_shared<const StartComparison>(
                                compareStarts(*problem, given, methods, true, context.control()))] {
            clear();
            comparison_ = done;
            rows_->refresh(static_cast<int>(done->starts.size() * done->methods.size()));
        });
    };
}

void SetsPage::clear() {
    rows_->refresh(0);
    comparison_.reset();
    board().resetRanges();
    board().invalidate();
}

TextTable SetsPage::data() const {
    return comparison_ && comparison_->starts.front().size() == document().scene().size()
               ? comparisonTable(*comparison_, *document().problem())
               : TextTable();
}

}  // namespace vilab
