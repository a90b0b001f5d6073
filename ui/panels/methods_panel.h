#pragma once

#include <QLabel>
#include <QPen>
#include <optional>

#include "io/method_file.h"
#include "panels/entry_card.h"

namespace vilab {

/// The method entries, a card for each.
class MethodsPanel : public QWidget {
    Q_OBJECT

public:
    MethodsPanel();

    /// `usual` are the problem's own settings. `anew` drops what is being typed.
    void showMethods(const std::vector<MethodEntry>& entries, const Settings& settings, const Settings& usual,
                     bool anew);
    /// By the entries' places. Those beyond get a grey line.
    void showLines(const std::vector<QPen>& lines);
    /// The menu asks this for the typed methods that the user has elsewhere.
    void offerAlso(std::function<std::vector<MethodText>()> usersMethods) { usersMethods_ = std::move(usersMethods); }
    void light(std::optional<int> entry);
    /// Opens this card, or the nearest, and closes the others.
    void openOnly(int index);

signals:
    void edited(const std::vector<vilab::MethodEntry>& entries, const vilab::EditStep& step);
    void gestureEnded();
    void typingWanted();
    void usersMethodWanted(const vilab::MethodText& method);
    /// Of a typed method's lines.
    void editWanted(int entry, bool asCopy);
    void pointedAt(std::optional<int> entry);

private:
    void fillMenu(QMenu& menu);
    void addCard();
    void insert(int index, MethodEntry entry, const QString& stepName);
    void duplicate(int index);
    void remove(int index);

    QVBoxLayout* cardsLayout_;
    QLabel* whenEmpty_;
    /// Those beyond the entries are hidden and not deleted, since it is a card's own button that removes it.
    std::vector<EntryCard*> cards_;
    std::vector<MethodEntry> entries_;
    Settings settings_;
    Settings usual_;
    std::vector<QPen> lines_;
    std::function<std::vector<MethodText>()> usersMethods_;
};

}  // namespace vilab
