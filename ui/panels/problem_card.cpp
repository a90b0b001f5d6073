#include "panels/problem_card.h"

#include "model/math_text.h"
#include "panels/controls.h"
#include "study/problem_check.h"
#include "support/text.h"
#include "support/words.h"

namespace vilab {
namespace {

QString cardHtml(const ProblemInfo& info) {
    const auto note = [](const QString& label, const std::string& text) {
        return text.empty() ? QString()
                            : "<p style='margin:4px 0'>" + label + html(text).replace('\n', "<br>") + "</p>";
    };
    QString text =
        note("", info.description) + statementHtml(info) + note("<i>" + QObject::tr("Note:") + "</i> ", info.notes);
    for (const std::string& warning : info.warnings) {
        text += note("⚠ ", warning);
    }
    return text + note("<i>" + QObject::tr("Source:") + "</i> ", info.source);
}

}  // namespace

ProblemCard::ProblemCard() : statement_(paragraph()), findings_(paragraph()) {
    statement_->setObjectName("Card");
    findings_->setObjectName("Findings");
    auto* card = new QWidget;
    QVBoxLayout* layout = column(card, 5);
    layout->addWidget(statement_);
    layout->addWidget(findings_, 1);
    setWidget(card);
    setWidgetResizable(true);
    setFocusPolicy(Qt::NoFocus);
    card->setBackgroundRole(QPalette::Base);
    connect(&checker_, &Job::failed, this, [this](const InputError& error) { findings_->setText(html(error.what())); });
}

void ProblemCard::showProblem(const SourcePointer& source, const std::shared_ptr<const Problem>& problem,
                              const QString& note) {
    constexpr Index largestChecked = 2000;
    if (std::exchange(source_, source) != source) {
        statement_->setText(source ? cardHtml(source->info()) : "");
        findings_->clear();
    }
    if (std::exchange(problem_, problem) == problem && problem) {
        return;
    }
    if (!problem || problem->size() > largestChecked) {
        checker_.cancel();
        findings_->setText(
            problem ? tr("Above n = %1, use vilab-cli check for structure and monotonicity.").arg(largestChecked)
                    : note.toHtmlEscaped());
        return;
    }
    checker_.start([this, problem](Job::Context& context) {
        context.post(
            [this, sentences = checkProblem(*problem).sentences()] { findings_->setText(html(join(sentences, " "))); });
    });
}

}  // namespace vilab
