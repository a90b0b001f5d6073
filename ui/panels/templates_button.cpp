#include "panels/templates_button.h"

#include <QMenu>
#include <string>

#include "document/held_model.h"
#include "io/notation.h"
#include "model/edits.h"
#include "panels/controls.h"
#include "support/embedded_files.h"
#include "support/words.h"

namespace vilab {

QToolButton* makeTemplatesButton(const std::function<void(const ProblemText&)>& chosen) {
    QToolButton* made =
        menuButton(QToolButton::tr("New from template"), QToolButton::tr("Begin with a small problem of a kind"));
    const auto add = [&](QMenu* menu, const QString& title, const ProblemText& text) {
        menu->addAction(title, made, [chosen, text] { chosen(text); });
    };
    for (const EmbeddedFile& file : embeddedFiles("templates")) {
        // A model has no name of its own, so the first sentence of its comment serves.
        const std::string name(file.text.substr(2, file.text.find('.') - 2));
        add(made->menu(), qt(name), {.content = std::string(file.text), .notation = notationOfModels, .name = name});
    }
    made->menu()->addSeparator();
    QMenu* files = made->menu()->addMenu(QToolButton::tr("A problem file, with its form"));
    add(files, QToolButton::tr("An empty form"), emptyProblemFile());
    for (const EmbeddedFile& file : embeddedFiles("forms")) {
        const std::string content(file.text);
        add(files, qt(notationOf({}).nameIn(content)), {.content = content});
    }
    return made;
}

}  // namespace vilab
