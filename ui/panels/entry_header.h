#pragma once

#include <QAbstractButton>
#include <QPen>
#include <optional>

namespace vilab {

/// The top of a method entry's card: a sample of its line, and its name as plain text. It is checked while the card is
/// open.
class EntryHeader : public QAbstractButton {
    Q_OBJECT

public:
    EntryHeader();

    void showName(const QString& name, bool ticked);
    /// Nothing for a grey line.
    void showLine(const std::optional<QPen>& line);

    [[nodiscard]] const QString& name() const { return name_; }
    [[nodiscard]] QSize sizeHint() const override { return {100, fontMetrics().height() + 12}; }

signals:
    void renameWanted();
    void removeWanted();

protected:
    void paintEvent(QPaintEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;

private:
    QString name_;
    bool ticked_ = true;
    std::optional<QPen> line_;
};

}  // namespace vilab
