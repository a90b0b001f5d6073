#include "views/sets_page.h"

#include <QFileDialog>
#include <QHeaderView>
#include <QSortFilterProxyModel>

#include "io/matrix_market.h"
#include "model/starts_model.h"
#include "plots/study_figures.h"
#include "study/start_samples.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

/// More than this would make sorting the table slow. The command line takes far more.
constexpr int mostStartsInSet = 10'000;

}  // namespace

SetsPage::SetsPage(Bench& bench)
    : StudyPage(bench), cost_(choice(tr("What a run costs"), {tr("steps"), tr("evaluations")})) {
    Workspace& shared = bench.workspace;
    const auto countField = [&](const QString& name, int ViewSettings::*field, int least, int most) {
        auto* made = new Field(name, [=, &shared](const std::string& text) {
            const auto value = static_cast<int>(requireInteger(text, name.toStdString(), least, most));
            shared.changeView([&](ViewSettings& view) { view.*field = value; });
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
        row({viewChoice(shared, tr("Which starts"),
                        {tr("Random, inside C"), tr("Random, in a box around the starts"), tr("The listed starts"),
                         tr("From a file")},
                        &ViewSettings::sampling),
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
    connect(&shared, &Workspace::viewChanged, this, &SetsPage::followView);
    connect(&shared, &Workspace::changed, this, [this](Workspace::Change change) {
        if (change == Workspace::Change::Starts && workspace().view().sampling >= Sampling::Listed) {
            outdate();
        }
    });
    connect(&reader_, &Job::failed, this,
            [this](const InputError& error) { emit workspace().refused(qt(error.what())); });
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
            return comparison_ ? maker(*comparison_, static_cast<Measure>(cost_->currentIndex()), theme)
                               : placeholder();
        };
        board().addPlot(name, composer, position / 2, position % 2);
        ++position;
    }
}

QTableView* SetsPage::makeTable() {
    runs_ = new TableModel(
        {tr("Method"), tr("Status"), tr("Steps"), tr("F evals"), tr("Residual"), tr("Natural"),
         tr("Start (double-click to open)")},
        [this](int index) { return runEntries(index); }, this);
    auto* sorted = new QSortFilterProxyModel(this);
    sorted->setSourceModel(runs_);
    sorted->setSortRole(TableModel::sortRole);
    QTableView* view = table(tr("Runs of the set"), sorted);
    view->horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    view->setSortingEnabled(true);
    connect(view, &QTableView::activated, this, [this, sorted](const QModelIndex& index) {
        const std::size_t run = sorted->mapToSource(index).row();
        const auto all = comparison_;
        if (all->starts.front().size() == workspace().problem()->size()) {
            bench().openRun(all->starts[run / all->methods.size()], all->methods[run % all->methods.size()].method);
        }
    });
    return view;
}

TableModel::Entries SetsPage::runEntries(int index) const {
    const std::size_t method = index % comparison_->methods.size();
    const std::size_t start = index / comparison_->methods.size();
    const Outcome& outcome = comparison_->outcomes[method][start];
    return {{methodName(comparison_->methods[method].method)},
            {statusWords(outcome.status)},
            numberEntry(outcome.steps),
            numberEntry(static_cast<double>(outcome.fEvaluations)),
            numberEntry(outcome.residual),
            numberEntry(outcome.naturalResidual),
            {"  " + startText(comparison_->starts[start])}};
}

SetsPage::Choice SetsPage::chosen() const {
    const ViewSettings& view = workspace().view();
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
    if (path.isEmpty()) {
        return;
    }
    reader_.start([this, name = path.toStdString(), problem = workspace().problem()](Job::Context& context) {
        Warnings warnings;
        const std::vector<Vector> starts = readPointsFile(name, *problem, warnings);
        if (starts.size() > mostStartsInSet) {
            throw InputError("the window takes up to 10000 starts; vilab-cli compare takes more", {name});
        }
        context.post([this, starts, warnings] {
            if (starts.front().size() == workspace().problem()->size()) {
                workspace().setStartsFromFile(starts);
                workspace().changeView([](ViewSettings& view) { view.sampling = Sampling::File; });
                emit workspace().refused(qt(join(warnings, " ")));
            }
        });
    });
}

StudyPage::Work SetsPage::plan() {
    const auto [sampling, count, seed] = planned_ = chosen();
    std::vector<Vector> given = sampling == Sampling::File ? workspace().scene().startsFromFile : std::vector<Vector>();
    for (const auto& [x, ticked] : workspace().starts()) {
        given.insert(given.end(), sampling == Sampling::Listed && ticked ? 1 : 0, x);
    }
    if (sampling >= Sampling::Listed && given.empty()) {
        throw InputError(
            (sampling == Sampling::File ? tr("Choose a CSV file of starts.") : tr("Tick a start.")).toStdString());
    }
    return [this, problem = workspace().problem(), methods = workspace().settingsOfMethods(), given,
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
            runs_->refresh(static_cast<int>(done->starts.size() * done->methods.size()));
        });
    };
}

void SetsPage::clear() {
    runs_->refresh(0);
    comparison_.reset();
    board().resetRanges();
    board().invalidate();
}

TextTable SetsPage::data() const {
    return comparison_ && comparison_->starts.front().size() == workspace().problem()->size()
               ? comparisonTable(*comparison_, *workspace().problem())
               : TextTable();
}

}  // namespace vilab
