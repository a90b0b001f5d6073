#include "views/sets_page.h"

#include <QFileDialog>
#include <QHeaderView>
#include <algorithm>

#include "io/data_file.h"
#include "plots/comparison_figures.h"
#include "run/study_words.h"
#include "study/standings.h"
#include "study/start_samples.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

/// More than this would make sorting the table slow. The command line takes far more.
constexpr int mostStartsInSet = 10'000;

}  // namespace

SetsPage::SetsPage(Document& document, LiveRuns& runs)
    : StudyPage(tr("Sets"), document, runs),
      morePlots_(linkButton(tr("More plots"), tr("Show or hide the plots that the sentence sums up"),
                            [this] {
                                showsAllPlots_ = !showsAllPlots_;
                                summarise();
                            })),
      cost_(choiceAmong<Measure>(tr("What a run costs"), {{measureName(Measure::Steps), Measure::Steps},
                                                          {measureName(Measure::Evaluations), Measure::Evaluations}})) {
    addPlots();
    arrange(makeControls());
    addToFoot(morePlots_);
    offerTable(tr("Table of runs"), makeTable());
    connect(cost_, &QComboBox::activated, this, [this] {
        board().resetRanges();
        summarise();
    });
    connect(this, &View::progressed, this, &SetsPage::fillTable);
    connect(&document, &Document::viewChanged, this, &SetsPage::followView);
    connect(&document, &Document::changed, this, [this](Document::Change change) {
        followReading();
        if (change == Document::Change::Starts && this->document().view().sampling >= Sampling::Listed) {
            outdate();
        }
    });
    connect(&reader_, &Job::failed, this,
            [this](const InputError& error) { emit this->document().refused(qt(error.what())); });
    summarise();
}

QLayout* SetsPage::makeControls() {
    const auto countField = [this](const QString& name, int ViewSettings::*field, int least, int most) {
        auto* made = new Field(name, [this, name, field, least, most](const std::string& text) {
            const auto value = static_cast<int>(requireInteger(text, name.toStdString(), least, most));
            document().changeView([&](ViewSettings& view) { view.*field = value; });
        });
        made->setMaximumWidth(fontMetrics().horizontalAdvance("00000000"));
        return made;
    };
    count_ = countField(tr("The number of starts"), &ViewSettings::sampleCount, 1, mostStartsInSet);
    seed_ = countField(tr("The seed of the sample"), &ViewSettings::sampleSeed, 0, limits::steps);
    sampleControls_ = new QWidget;
    sampleControls_->setLayout(controlsRow({worded(tr("Count"), count_), worded(tr("Seed"), seed_)}));
    QComboBox* sampling = viewChoice(document(), tr("Which starts"), &ViewSettings::sampling,
                                     {{tr("random, inside C"), Sampling::Inside},
                                      {tr("random, around the listed ones"), Sampling::Box},
                                      {tr("the listed ones"), Sampling::Listed},
                                      {tr("from a file"), Sampling::File}});
    QToolButton* file = linkButton(tr("CSV file…"), tr("Read starts from a file, a row for each"), [this] {
        loadStarts(QFileDialog::getOpenFileName(this, tr("Read starts"), {},
                                                tr("Tables (*.csv *.tsv *.txt *.mtx *.npy);;All files (*)")));
    });
    auto* controls = new QVBoxLayout;
    controls->setContentsMargins(0, 0, 0, 0);
    controls->addLayout(
        controlsRow({worded(tr("Starts"), sampling), sampleControls_, worded(tr("Cost"), cost_), nullptr, file}));
    controls->addWidget(reading_ = new ReadingLabel("Starts read"));
    controls->addWidget(count_->errorLabel());
    controls->addWidget(seed_->errorLabel());
    return controls;
}

void SetsPage::addPlots() {
    using Maker = std::function<Figure(const StartComparison&, Measure, const Theme&)>;
    const auto add = [this](const QString& name, const Maker& maker) {
        const auto composer = [this, maker](const Theme& theme) {
            return comparison_ ? maker(*comparison_, chosenIn<Measure>(*cost_), theme) : placeholder();
        };
        return board().addPlot(name, composer);
    };
    distribution_ = add(tr("Distribution"), distributionFigure);
    bands_ = add(tr("Residual bands"), [](const StartComparison& all, Measure /*cost*/, const Theme& theme) {
        return bandFigure(all, theme);
    });
    success_ = add(tr("Success rate"), [](const StartComparison& all, Measure /*cost*/, const Theme& theme) {
        return successFigure(all, theme);
    });
    profile_ = add(tr("Performance profile"), performanceFigure);
}

QTableView* SetsPage::makeTable() {
    rows_ = new TableModel(
        {tr("Method"), tr("Status"), tr("Steps"), tr("F evaluations"), capitalised(residualName(StopRule::Paper)),
         capitalised(residualName(StopRule::Natural)), tr("Start (double-click to open)")},
        [this](int index) { return runEntries(index); }, this);
    sorted_ = new QSortFilterProxyModel(this);
    sorted_->setSourceModel(rows_);
    sorted_->setSortRole(TableModel::sortRole);
    QTableView* view = table(tr("Runs of the set"), sorted_);
    view->horizontalHeader()->setDefaultSectionSize(fontMetrics().horizontalAdvance(tr("Natural residual") + "00000"));
    view->horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    view->setSortingEnabled(true);
    connect(view, &QTableView::activated, this, [this](const QModelIndex& index) {
        const std::size_t run = sorted_->mapToSource(index).row();
        if (const auto all = listed_; isCurrent()) {
            runs().openRun(all->starts[run / all->methods.size()], all->methods[run % all->methods.size()].entry);
        }
    });
    return view;
}

void SetsPage::show(std::shared_ptr<const StartComparison> comparison) {
    if (noteDelivery()) {
        rows_->refresh(0);
        listed_.reset();
        board().resetRanges();
    }
    comparison_ = std::move(comparison);
    summarise();
    fillTable();
}

void SetsPage::summarise() {
    constexpr double curvesAspect = 1.4;
    board().invalidate();
    if (!comparison_) {
        setSummary({});
        setReadout("");
        morePlots_->hide();
        board().showTiles({distribution_});
        return;
    }
    const Standings standings = standingsOf(outcomeGrid(comparison_->outcomes), chosenIn<Measure>(*cost_));
    Summary summary{startsSentence(standings, comparison_->methods)};
    setReadout("");
    if (standings.cases < comparison_->planned) {
        summary.part = tr("%1 of %2 starts").arg(countText(standings.cases), countText(comparison_->planned));
        setReadout(tr("Only the starts that every method has finished are counted."));
    }
    setSummary(summary);
    std::vector<PlotWidget*> telling{bands_};
    if (standings.unsolved < standings.cases) {
        telling.insert(telling.begin(), distribution_);
    }
    const auto sometimesFails = [&](const MethodTally& tally) {
        return tally.converged > 0 && tally.converged < standings.cases;
    };
    if (std::ranges::any_of(standings.tallies, sometimesFails)) {
        telling.push_back(success_);
    }
    if (!standings.isOneSided()) {
        telling.push_back(profile_);
    }
    const std::vector all{distribution_, bands_, success_, profile_};
    morePlots_->setVisible(telling != all);
    morePlots_->setText(showsAllPlots_ ? tr("Fewer plots") : tr("More plots"));
    board().showTiles(showsAllPlots_ ? all : telling, curvesAspect);
}

void SetsPage::fillTable() {
    if (listed_ == comparison_ || (sorted_->sortColumn() >= 0 && progress())) {
        return;
    }
    listed_ = comparison_;
    rows_->refresh(static_cast<int>(listed_->starts.size() * listed_->methods.size()));
}

TableModel::Entries SetsPage::runEntries(int index) const {
    const std::size_t method = index % listed_->methods.size();
    const std::size_t start = index / listed_->methods.size();
    const Outcome& outcome = listed_->outcomes[method][start];
    return {{qt(listed_->methods[method].name)},
            {statusWords(outcome.status, outcome.doubted)},
            numberEntry(outcome.steps),
            numberEntry(static_cast<double>(outcome.fEvaluations)),
            numberEntry(outcome.residual),
            numberEntry(outcome.naturalResidual),
            {"  " + startText(listed_->starts[start])}};
}

SetsPage::Choice SetsPage::chosen() const {
    const ViewSettings& view = document().view();
    return {view.sampling, view.sampleCount, view.sampleSeed};
}

void SetsPage::followView() {
    const auto [sampling, count, seed] = chosen();
    count_->showValue(QString::number(count));
    seed_->showValue(QString::number(seed));
    sampleControls_->setVisible(sampling < Sampling::Listed);
    followReading();
    if (std::exchange(planned_, chosen()) != chosen()) {
        outdate();
    }
}

void SetsPage::followReading() {
    reading_->setVisible(document().view().sampling == Sampling::File && !read_.empty() &&
                         read_ == document().scene().startsFromFile);
}

void SetsPage::loadStarts(const QString& path) {
    if (path.isEmpty() || !document().problem()) {
        return;
    }
    reader_.start([this, name = path.toStdString(), problem = document().problem()](Job::Context& context) {
        ReadPoints found;
        Warnings warnings;
        std::tie(found, warnings) = context.errand([name, problem] {
            Warnings ofFile;
            ReadPoints points = readPointsFile(name, *problem, ofFile);
            return std::pair(std::move(points), std::move(ofFile));
        });
        if (found.points.size() > mostStartsInSet) {
            throw InputError("the window takes up to 10000 starts; vilab-cli compare takes more", {name});
        }
        context.post([this, name, found, warnings] {
            if (found.points.front().size() == document().scene().size()) {
                read_ = {found.points.begin(), found.points.end()};
                document().edit({tr("Read a set of starts")}, [&](Scene& scene) { scene.startsFromFile = read_; });
                document().changeView([](ViewSettings& view) { view.sampling = Sampling::File; });
                const QString starts = qt(counted(std::ssize(read_), "start"));
                reading_->showReadings(
                    {tr("%1 from %2: %3").arg(starts, QFileInfo(qt(name)).fileName(), qt(found.reading))}, warnings);
                // The error of a file that was tried before is over.
                emit document().refused("");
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
            given = sampleInside(problem->set, regionOfInterest(*problem, {context.stop(), infinity}), size, drawn,
                                 context.stop());
        } else if (how == Sampling::Box) {
            given = sampleRegion(regionAroundStarts(*problem), size, drawn, context.stop());
        }
        compareStarts(*problem, std::move(given), methods, true, context.control(), [&](StartComparison part) {
            context.post([this, done = std::make_shared<const StartComparison>(std::move(part))] { show(done); });
        });
    };
}

void SetsPage::clear() {
    rows_->refresh(0);
    listed_.reset();
    comparison_.reset();
    board().resetRanges();
    summarise();
}

TextTable SetsPage::data() const {
    return comparison_ && comparison_->starts.front()->size() == document().scene().size()
               ? comparisonTable(*comparison_, *document().problem())
               : TextTable();
}

}  // namespace vilab
