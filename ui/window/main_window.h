#pragma once

#include <QMainWindow>
#include <QProgressBar>

#include "panels/lesson_panel.h"
#include "window/documents.h"
#include "window/exporter.h"

namespace vilab {

/// Puts the panels and the views together. What they do lives in them, and the menus in menus.cpp.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    [[nodiscard]] Bench& bench() { return bench_; }
    [[nodiscard]] Documents& documents() { return *documents_; }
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
    /// The layout and the theme of the last window that was closed.
    void restoreLayout();

signals:
    void activityChanged();

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QWidget* makeSidePanel();
    QWidget* makeErrorStrip();
    void makeViews();
    void showActivity();
    void showTitle();

    Bench bench_;
    Exporter exporter_{this};
    QTabWidget* side_;
    QTabWidget* views_;
    RunView* runView_;
    EditorView* editor_;
    LessonPanel* lessons_;
    QWidget* errorStrip_;
    ErrorLabel* error_;
    QProgressBar* progress_;
    QLabel* status_;
    std::unique_ptr<Documents> documents_;
    /// The font to return to; set while presenting.
    std::optional<QFont> usualFont_;
};

/// Fills the menu bar, and makes the Run, Pause and Stop buttons.
void addMenus(MainWindow& window);

}  // namespace vilab
