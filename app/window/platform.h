// Which of Qt's platforms the program runs on, and what is said if that fails.
#pragma once

#include <QApplication>
#include <memory>

namespace vilab {

/// Without `showsWindow` it touches no display, whatever the environment names. Otherwise a display that is missing
/// is an InputError, and one that does not answer ends the program with status 2.
std::unique_ptr<QApplication> startApplication(bool showsWindow, char** words);

}  // namespace vilab
