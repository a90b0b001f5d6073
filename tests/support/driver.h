#pragma once

#include <QMessageBox>

#include "model/edits.h"
#include "window/main_window.h"

namespace vilab::test {

/// The real window, worked through its widgets as a user would.
class Driver {
public:
    explicit Driver(const std::string& example = "ex11", QSize size = {1366, 740});

    /// Throws if there is no such widget.
    template <typename Widget>
    Widget& find(const QString& name = {}) {
        const auto all = window.findChildren<Widget*>(name);
        const auto shown =
            std::ranges::find_if(all, [](const QObject* object) { return object->property("visible").toBool(); });
        if (all.isEmpty()) {
            throw std::runtime_error("no widget is called " + name.toStdString());
        }
        return shown != all.end() ? **shown : *all.first();
    }

    /// Waits until the window is idle and its plots have stopped moving. Throws if that takes minutes.
    void settle();
    /// Turns the event loop until `done`. Throws if that takes minutes.
    static void await(const std::function<bool()>& done);
    /// In place of all that is open.
    void open(const Scene& scene, const Document::Done& done = {});
    /// An example by its id, or one of the user's problems by its name.
    void pick(const std::string& problem);
    /// The card of the method entry at this place, from 0.
    EntryCard& card(int entry);
    /// Ticks or unticks it.
    void tick(int entry);
    void addMethod(const QString& name);
    /// Goes to the editor, and replaces the text or a field of the form.
    void writeText(const QString& text);
    /// The same for the model, and settles.
    void writeModel(const QString& text);
    void fill(const QString& key, const QString& text);
    /// Presses a key in a widget as the keyboard would, so that the window's shortcuts get their turn.
    void press(QWidget& widget, const QKeySequence& key);
    /// The text of the workspace file that Save would write.
    [[nodiscard]] std::string savedText();
    /// The titles in the gallery that are not those of examples.
    QStringList ownProblems();
    /// A button, or else an item of a menu.
    void click(const QString& name);
    void trigger(const QString& action);
    /// Replaces the text of a field by typing, and presses Enter.
    void type(const QString& name, const QString& text);
    void choose(const QString& name, int index);
    /// Throws if the list has no such item.
    void choose(const QString& name, const QString& item);
    /// Settles, and takes playback to its end.
    void finish();
    /// Where a point of a plot is on its widget.
    QPoint pixel(const QString& plot, QPointF point);
    const Figure& figure(const QString& plot);
    /// Throws if the plot has no such series.
    QPolygonF points(const QString& plot, const QString& series);
    QString cell(const QString& table, int row, int column);
    /// Types into the next input dialog that opens.
    void enterNext(const QString& text);
    /// Types a name into each of the next file dialogs that open, then chooses a filter by its place, and accepts.
    void nameNextFiles(QStringList paths, int filter = 0);
    /// Presses a button of the next message box that opens.
    void answerNext(QMessageBox::StandardButton answer);

    MainWindow window;
    Document& document = window.document();
    LiveRuns& runs = window.runs();

private:
    void awaitLayout();
};

}  // namespace vilab::test
