#include "panels/problem_preview.h"

#include <QScrollBar>
#include <algorithm>
#include <iterator>
#include <string>
#include <vector>

#include "document/held_model.h"
#include "io/problem_definition.h"
#include "language/model_outline.h"
#include "language/model_page.h"
#include "language/statement.h"
#include "panels/controls.h"

namespace vilab {
namespace {

Math statementWithData(const ProblemInfo& info, const std::vector<std::string>& variables) {
    Math flow{Math::Kind::Flow, "", typesetProblem(info, variables).parts};
    std::ranges::move(typesetData(info).parts, std::back_inserter(flow.parts));
    return flow;
}

/// Throws InputError if the text cannot be read.
Math statementOfDraft(const std::string& content) {
    ProblemDefinition definition = readProblemOutline(content);
    if (definition.formulas.empty() && !definition.m.given()) {
        // An empty formula is shown as the box that waits for it.
        definition.formulas.emplace_back();
    }
    try {
        describeDefinition(definition);
    } catch (const InputError&) {
        // An indexed formula looks the same whatever n it is yet to be given.
        definition.declaredSize = 2;
        describeDefinition(definition);
    }
    std::vector<std::string> variables;
    variables.reserve(definition.variables.size());
    for (const PlacedText& variable : definition.variables) {
        variables.push_back(variable.text);
    }
    return statementWithData(definition.info, variables);
}

}  // namespace

ProblemPreview::ProblemPreview() : math_(new MathView("Typeset problem")) {
    constexpr int mostLines = 8;
    math_->setMostLines(mostLines);
    auto* page = new QWidget;
    column(page, 12)->addWidget(math_);
    setWidget(page);
    setWidgetResizable(true);
    page->setBackgroundRole(QPalette::Base);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(verticalScrollBar(), &QScrollBar::rangeChanged, this, [this] { scrollTo(share_); });
}

void ProblemPreview::scrollTo(double share) {
    share_ = share;
    verticalScrollBar()->setValue(qRound(share * verticalScrollBar()->maximum()));
}

void ProblemPreview::showModel(const std::string& model) {
    reader_.start([this, model](Job::Context& context) {
        context.post([this, math = typesetModel(textsOf(statementsSoFar(model)))] { math_->setMath(math); });
    });
}

void ProblemPreview::showScene(const Scene& scene, const Problem* problem) {
    Math lastGood;
    if (scene.source && scene.source->info().isModel()) {
        lastGood = typesetModel(scene.source->info().statements);
    } else if (scene.source) {
        const std::vector<std::string> unnamed;
        lastGood = statementWithData(scene.source->info(), problem != nullptr ? problem->variables : unnamed);
    }
    if (!scene.draft || scene.draft->text.notation != ProblemText().notation || holdsModel(scene.draft->text)) {
        reader_.cancel();
        math_->setMath(lastGood);
        return;
    }
    reader_.start([this, content = scene.draft->text.content, math = lastGood](Job::Context& context) mutable {
        try {
            math = context.errand([content] { return statementOfDraft(content); });
        } catch (const InputError&) {
            // The editor says what is wrong.
        }
        context.post([this, math] { math_->setMath(math); });
    });
}

}  // namespace vilab
