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
#include "run/point_on_show.h"
#include "support/words.h"
#include "window/film.h"
#include "window/save_dialog.h"

namespace vilab {
namespace {

/// Its setValue() turns the event loop, for this dialog alone.
class FilmProgress : public QProgressDialog {
public:
    FilmProgress(const Film& film, QWidget* window)
        : QProgressDialog(Exporter::tr("Writing frames…"), Exporter::tr("Cancel"), 0, film.length(), window) {
        setWindowModality(Qt::WindowModal);
        setMinimumDuration(0);
    }

    bool goesOnAt(int frame) {
        setValue(frame);
        return !wasCanceled();
    }
};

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

void Exporter::exportFigure(Board& board, PlotWidget* only, LiveRuns* runs) {
    QStringList kinds{tr("PNG picture (*.png)"), tr("Vector PDF (*.pdf)"), tr("The plotted data (*.json)")};
    if (runs != nullptr) {
        kinds << tr("Playback as a GIF (*.gif)");
    }
    exportTo(askSaveName(window_, tr("Export the figure"), tr("figure"), kinds), board, only, runs);
}

void Exporter::exportGif(LiveRuns& runs, Board& board) {
    exportTo(askSaveName(window_, tr("Export playback"), tr("playback"), {tr("Playback as a GIF (*.gif)")}), board,
             nullptr, &runs);
}

void Exporter::exportTo(const QString& path, Board& board, PlotWidget* only, LiveRuns* runs) {
    if (path.isEmpty()) {
        return;
    }
    const QSize usual = usualFigureSize(board, only);
    if (namesGif(path) && runs == nullptr) {
        emit failed(tr("Only runs have a playback to write as a GIF."));
    } else if (namesGif(path)) {
        if (const auto size = askSize(usual / 2)) {
            writeGif(*runs, board, only, path, *size);
        }
    } else if (const auto size = path.endsWith(".json", Qt::CaseInsensitive) ? usual : askSize(usual);
               size && attempt([&] { saveFigure(board, only, path, *size); })) {
        emit done(tr("Wrote %1").arg(path));
    }
}

void Exporter::writeGif(LiveRuns& runs, Board& board, PlotWidget* only, const QString& path, QSize pixels) {
    Film film(runs, Film::mostFramesInGif, true);
    FilmProgress progress(film, window_);
    attempt([&] {
        if (film.saveGif(board, only, path, pixels, [&](int frame) { return progress.goesOnAt(frame); })) {
            emit done(tr("Wrote %1").arg(path));
        }
    });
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
        writeFileAtomically(path.toStdString(),
                            path.endsWith(".md", Qt::CaseInsensitive)
                                ? table.markdown()
                                : (path.endsWith(".tex", Qt::CaseInsensitive) ? table.latex() : table.csv()));
    };
    if (!path.isEmpty() && attempt(write)) {
        emit done(tr("Wrote %1").arg(path));
    }
}

void Exporter::exportResults(const LiveRuns& runs) {
    const std::optional<PointOnShow> current = pointOnShow(runs.onShow());
    if (!current) {
        emit failed(tr("There are no named results to export: run a model first."));
        return;
    }
    // The runs may move on while the dialog is open.
    const std::shared_ptr<const Problem> problem = current->run.problem;
    const ModelPointPointer point = current->point;
    const QString words = current->words();
    const QString name = current->standing() == PointStanding::Solution ? tr("results") : tr("step-%1").arg(point->k);
    const QString path = askSaveName(window_, tr("Export the results"), name, {tr("CSV, full precision (*.csv)")});
    if (!path.isEmpty() && attempt([&] { writeFileAtomically(path.toStdString(), resultsCsv(*problem, *point)); })) {
        emit done(tr("Wrote %1 (%2)").arg(path, words));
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
    constexpr int mostFrames = 2000;
    Film film(runs, mostFrames, false);
    FilmProgress progress(film, window_);
    int written = 0;
    for (; written < film.length() && progress.goesOnAt(written); ++written) {
        film.show(written);
        const QString path = QDir(folder).filePath(QString("frame-%1.png").arg(written, 4, 10, QChar('0')));
        if (!attempt([&] { saveFigure(board, nullptr, path, pixels); })) {
            return;
        }
    }
    emit done(tr("Wrote %1 frames to %2").arg(QString::number(written), folder));
}

}  // namespace vilab
