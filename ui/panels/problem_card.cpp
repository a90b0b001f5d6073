#include "panels/problem_card.h"

#include <QFileInfo>
#include <algorithm>
#include <utility>

#include "language/model_outline.h"
#include "language/model_page.h"
#include "language/parser.h"
#include "language/statement.h"
#include "panels/column_parts.h"
#include "panels/controls.h"
#include "panels/reading_label.h"
#include "study/problem_check.h"
#include "support/text.h"
#include "support/words.h"

namespace vilab {
namespace {

QString cardParagraph(const QString& label, const std::string& text) {
    return text.empty() ? "" : "<p style='margin:4px 0'>" + label + html(text).replace('\n', "<br>") + "</p>";
}

/// Sampling can refute monotonicity, but cannot prove it.
QString monotonicityWords(const Monotonicity& monotonicity) {
    if (monotonicity.violation) {
        return ProblemCard::tr("not monotone");
    }
    return monotonicity.decided ? ProblemCard::tr("monotone") : ProblemCard::tr("seems monotone");
}

/// The parameters and the starts stand below the card, with the values that they have now.
std::vector<std::string> statementsWithoutControls(const ProblemInfo& info) {
    std::vector<std::string> statements = info.statements;
    std::erase_if(statements, [&](const std::string& statement) {
        constexpr std::size_t enoughForItsName = 100;
        const std::vector<Token> tokens = tokensSoFar(std::string_view(statement).substr(0, enoughForItsName));
        const std::string_view keyword = keywordOfStatement(tokens);
        return keyword == "start" ||
               (keyword == "param" && std::ranges::count(info.parameters, tokens[1].text, &Parameter::name) > 0);
    });
    return statements;
}

}  // namespace

ProblemCard::ProblemCard()
    : statement_(new MathView("F and C")),
      summary_(controlWord("")),
      unfold_(new SmallLink(tr("details"), tr("Show or hide the description, the matrices and the findings"),
                            [this] { setUnfolded(details_->isHidden()); })),
      readings_(new ReadingLabel("Data read")),
      notice_(paragraph()),
      details_(new QWidget),
      description_(paragraph()),
      data_(new MathView("Matrices")),
      findings_(paragraph()) {
    summary_->setObjectName("Summary");
    notice_->setObjectName("Notice");
    description_->setObjectName("Card");
    findings_->setObjectName("Findings");
    findings_->setForegroundRole(QPalette::PlaceholderText);
    summary_->setFont(smallerFont(font()));
    data_->setFont(smallerFont(smallerFont(font())));
    unfold_->setCheckable(true);
    summary_->setMinimumWidth(1);

    QVBoxLayout* folded = column(details_, 0);
    folded->setSpacing(8);
    folded->addWidget(description_);
    folded->addWidget(data_);
    folded->addWidget(findings_);
    QHBoxLayout* line = row({summary_, unfold_, nullptr});
    line->setSpacing(0);
    QVBoxLayout* layout = column(this, 0);
    layout->setContentsMargins(0, 4, 0, 0);
    layout->addWidget(statement_);
    layout->addLayout(line);
    layout->addWidget(readings_);
    layout->addWidget(notice_);
    layout->addWidget(details_);
    setUnfolded(false);
    showProblem(nullptr, nullptr, "");
    connect(&checker_, &Job::failed, this, [this](const InputError& error) {
        showSummary("");
        findings_->setText(html(error.what()));
    });
}

void ProblemCard::setUnfolded(bool unfolded) {
    constexpr int linesWhenFolded = 4;
    constexpr int linesWhenUnfolded = 12;
    details_->setVisible(unfolded);
    statement_->setMostLines(unfolded ? linesWhenUnfolded : linesWhenFolded);
    showStatement();
}

void ProblemCard::showStatement() {
    if (!source_) {
        statement_->setMath({});
    } else if (const ProblemInfo& info = source_->info(); info.isModel()) {
        statement_->setMath(details_->isHidden() ? typesetGistOfModel(info.statements)
                                                 : typesetModel(statementsWithoutControls(info)));
    } else {
        const std::vector<std::string> unnamed;
        statement_->setMath(typesetProblem(info, problem_ ? problem_->variables : unnamed));
    }
}

void ProblemCard::showProblem(const SourcePointer& source, const std::shared_ptr<const Problem>& problem,
                              const QString& note) {
    const bool isAnotherSource = std::exchange(source_, source) != source;
    const bool isAnotherProblem = std::exchange(problem_, problem) != problem;
    QString notice = cardParagraph("", problem ? "" : note.toStdString());
    for (const std::string& warning : source ? source->info().warnings : std::vector<std::string>()) {
        notice += cardParagraph("⚠ ", warning);
    }
    for (const std::string& warning : problem ? problem->warnings : std::vector<std::string>()) {
        notice += cardParagraph("⚠ ", warning);
    }
    notice_->setText(notice);
    notice_->setHidden(notice.isEmpty());
    unfold_->setVisible(source != nullptr);
    if (isAnotherSource || isAnotherProblem) {
        showSource();
        // A model looks the same wherever its sliders stand.
        if (isAnotherSource || !source || !source->info().isModel()) {
            showStatement();
        }
        // While a slider moves, the last findings stay until the next are there, so that nothing flickers.
        if (isAnotherSource || !problem) {
            showSummary("");
            findings_->clear();
        }
        check();
    }
}

void ProblemCard::showSource() {
    QStringList readings;
    for (const FileReading& read : source_ ? source_->info().readings : std::vector<FileReading>()) {
        const QString file = read.fromPipe ? qt(read.file) : QFileInfo(qt(read.file)).fileName();
        readings << tr("%1 from %2: %3").arg(qt(read.key), file, qt(read.words));
    }
    readings_->showReadings(readings);
    if (!source_) {
        data_->setMath({});
        description_->clear();
        return;
    }
    const ProblemInfo& info = source_->info();
    data_->setMath(typesetData(info));
    data_->setHidden(info.data.empty());
    description_->setText(cardParagraph("", info.description) +
                          cardParagraph("<i>" + tr("Note:") + "</i> ", info.notes) +
                          cardParagraph("<i>" + tr("Source:") + "</i> ", info.source));
    description_->setHidden(description_->text().isEmpty());
}

void ProblemCard::showSummary(const QString& monotonicity) {
    QString text = problem_ ? qt(counted(problem_->size(), "variable")) + " ·" : "";
    if (!monotonicity.isEmpty()) {
        text += " " + monotonicity + " ·";
    }
    summary_->setText(text);
}

void ProblemCard::check() {
    constexpr Index largestChecked = 2000;
    if (!problem_) {
        checker_.cancel();
    } else if (problem_->size() > largestChecked) {
        checker_.cancel();
        showSummary("");
        findings_->setText(tr("Above n = %1, use vilab-cli check for structure and monotonicity.").arg(largestChecked));
    } else {
        checker_.start([this, problem = problem_](Job::Context& context) {
            context.post([this, found = checkProblem(*problem, {context.stop(), infinity})] {
                showSummary(monotonicityWords(found.monotonicity));
                findings_->setText(withPowersOfTen(join(found.sentences(), " ")).toHtmlEscaped());
            });
        });
    }
}

}  // namespace vilab
