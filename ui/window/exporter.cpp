#include "window/exporter.h"

#include <QApplication>
#include <QClipboard>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QMessageBox>
#include <QProgressDialog>
#include <QSpinBox>

#include "io/text_file.h"
#include "plots/figure_export.h"
#include "support/words.h"
#include "window/files.h"

namespace vilab {
namespace {

using Frame = std::pair<int, std::optional<Stage>>;

std::vector<Frame> framesOf(const LiveRuns& runs) {
    std::vector<Frame> frames;
    if (const Run* run = runs.selectedRun(); run != nullptr && runs.playback().stage()) {
        for (const Step& step : run->history.steps()) {
            for (const Stage stage : step.record.k > 0 ? stagesOf(step.record) : std::vector<Stage>()) {
                frames.emplace_back(step.record.k, stage);
            }
        }
        return frames;
    }
    constexpr int mostFrames = 2000;
    const int last = runs.runner().lastK();
    for (int k = 0; k < last; k += 1 + last / mostFrames) {
        frames.emplace_back(k, std::nullopt);
    }
    frames.emplace_back(last, std::nullopt);
    return frames;
}

}  // namespace

bool Exporter::attempt(const std::function<void()>& action) {
    try {
        action();
        return true;
    } catch (const InputError& error) {
        emit failed(qt(error.what()));
        return false;
    }
}

std::optional<QSize> Exporter::askSize(QSize usual) const {
    QDialog dialog(window_);
    dialog.setWindowTitle(tr("Size of the figure"));
    auto* form = new QFormLayout(&dialog);
    const auto addSide = [&](const QString& label, int value) {
        auto* box = new QSpinBox;
        box->setRange(200, 10000);
        box->setValue(value);
        box->setSuffix(tr(" pixels"));
        form->addRow(label, box);
        return box;
    };
    const QSpinBox* width = addSide(tr("&Width"), usual.width());
    const QSpinBox* height = addSide(tr("&Height"), usual.height());
    form->addRow(new QLabel(tr("A PDF takes only its shape from these.")));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    form->addRow(buttons);
    connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    return dialog.exec() == QDialog::Accepted ? std::optional(QSize(width->value(), height->value())) : std::nullopt;
}

void Exporter::exportFigure(Board& board, PlotWidget* only) {
    const QString path = askSaveName(window_, tr("Export the figure"), tr("figure"),
                                     {tr("PNG picture (*.png)"), tr("Vector PDF (*.pdf)")});
    const auto size = path.isEmpty() ? std::nullopt : askSize(usualFigureSize(board, only));
    if (size && attempt([&] { saveFigure(board, only, path, *size); })) {
        emit done(tr("Wrote %1").arg(path));
    }
}

void Exporter::copyFigure(Board& board, PlotWidget* only) {
    if (attempt([&] { QApplication::clipboard()->setImage(figureImage(board, only, usualFigureSize(board, only))); })) {
        emit done(tr("The figure is on the clipboard."));
    }
}

void Exporter::exportTable(const TextTable& table, const QString& suggestion) {
    if (table.rows.empty()) {
        emit failed(tr("There is nothing to export yet: run first."));
        return;
    }
    const QString path = askSaveName(window_, tr("Export the table"), suggestion,
                                     {tr("CSV, full precision (*.csv)"), tr("Markdown (*.md)"), tr("LaTeX (*.tex)")});
    const auto write = [&] {
        writeFileAtomically(path.toStdString(), path.endsWith(".md")
                                                    ? table.markdown()
                                                    : (path.endsWith(".tex") ? table.latex() : table.csv()));
    };
    if (!path.isEmpty() && attempt(write)) {
        emit done(tr("Wrote %1").arg(path));
    }
}

void Exporter::exportFrames(LiveRuns& runs, Board& board) {
    const QString folder = QFileDialog::getExistingDirectory(window_, tr("Choose a folder for the frames"));
    if (folder.isEmpty() ||
        (QDir(folder).exists("frame-0000.png") &&
         QMessageBox::question(window_, tr("Frames"), tr("This folder already has frames. Write over them?")) !=
             QMessageBox::Yes)) {
        return;
    }
    if (const auto size = askSize({1920, 1080})) {
        writeFrames(runs, board, folder, *size);
    }
}

void Exporter::writeFrames(LiveRuns& runs, Board& board, const QString& folder, QSize pixels) {
    const std::vector<Frame> frames = framesOf(runs);
    QProgressDialog progress(tr("Writing frames…"), tr("Cancel"), 0, static_cast<int>(frames.size()), window_);
    progress.setWindowModality(Qt::WindowModal);
    progress.setMinimumDuration(0);
    runs.playback().replay();
    int written = 0;
    for (; written < std::ssize(frames) && !progress.wasCanceled(); ++written) {
        progress.setValue(written);
        runs.playback().seek(frames[written].first, frames[written].second);
        const QString path = QDir(folder).filePath(QString("frame-%1.png").arg(written, 4, 10, QChar('0')));
        if (!attempt([&] { saveFigure(board, nullptr, path, pixels); })) {
            return;
        }
    }
    emit done(tr("Wrote %1 frames to %2").arg(QString::number(written), folder));
}

}  // namespace vilab
