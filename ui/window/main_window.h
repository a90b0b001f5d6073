#pragma once

#include <QMainWindow>
#include <QProgressBar>

#include "panels/lesson_panel.h"
#include "views/editor_view.h"
#include "views/run_view.h"
#include "window/exporter.h"
#include "window/files.h"
#include "window/method_editor.h"
#include "window/setup_column.h"
#include "window/status_line.h"

namespace vilab {

/// Puts the panels and the views together. What they do lives in them, and the menus in menus.cpp.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    /// One of the tabs. The menus and the tab bar are both made from these.
    struct ViewTab {
        Tab tab;
        /// With its mnemonic.
        QString title;
        View* view;
    };

    MainWindow();
    ~MainWindow() override;

    [[nodiscard]] Document& document() { return document_; }
    [[nodiscard]] LiveRuns& runs() { return runs_; }
    [[nodiscard]] Files& files() { return files_; }
    [[nodiscard]] const std::vector<ViewTab>& tabs() const { return tabs_; }
    [[nodiscard]] EditorView& editor() const { return *editor_; }
    [[nodiscard]] ProblemPicker& picker() const { return setup_->picker(); }
    /// In place of menuBar(), which would make another.
    [[nodiscard]] QMenuBar& menus() const { return *menus_; }
    [[nodiscard]] Exporter& exporter() { return exporter_; }
    [[nodiscard]] View& currentView() const { return *static_cast<View*>(views_->currentWidget()); }
    [[nodiscard]] RunView& runView() const { return *runView_; }
    /// Whether the current view still has something on its way.
    [[nodiscard]] bool isBusy() const;

    /// Beside the tabs of the views.
    void setRunButtons(QWidget* buttons) { views_->setCornerWidget(buttons); }
    void showLessons();
    void setDark(bool dark);
    /// Large type, thick lines, and nothing but the plots.
    void setPresenting(bool presenting);
    /// In a strip across the top, as plain text. An empty cause takes the strip away.
    void showError(const QString& cause);
    /// For a few seconds, beside the menus.
    void announce(const QString& text) { status_->announce(text); }
    /// Asks for a file. `only` is one plot of the board, or null for all of it.
    void exportFigure(Board& board, PlotWidget* only);
    /// The layout and the theme of the last window that was closed.
    void restoreLayout();
    /// Opens what was open then, or else the first example.
    void resume();

signals:
    void activityChanged();

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QWidget* makeSidePanel();
    void makeMethodEditor();
    void widenSidePanel(bool wide);
    QWidget* makeErrorStrip();
    void makeViews();
    /// Gives the left panel the colours and dashes that the runs have.
    void showLooks();
    void showActivity();
    void showTitle();

    Document document_;
    LiveRuns runs_{document_};
    Files files_{document_, runs_, this};
    Exporter exporter_{this};
    QTabWidget* side_;
    QTabWidget* views_;
    std::vector<ViewTab> tabs_;
    SetupColumn* setup_;
    RunView* runView_;
    EditorView* editor_;
    LessonPanel* lessons_;
    MethodEditor* methodEditor_;
    /// The width to return to; set while a method is on show in the side panel.
    std::optional<int> narrowSide_;
    /// Of the page of a lesson that was last turned to.
    SceneId lessonScene_ = 0;
    QWidget* errorStrip_;
    ErrorLabel* error_;
    QProgressBar* progress_;
    StatusLine* status_;
    QMenuBar* menus_;
    /// The font to return to; set while presenting.
    std::optional<QFont> usualFont_;
};

/// Fills the menu bar, and makes the buttons beside the tabs.
void addMenus(MainWindow& window);

}  // namespace vilab
