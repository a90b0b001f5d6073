#pragma once

#include <QImage>
#include <string>

struct GifFileType;

namespace vilab {

/// Makes a looping GIF in memory. A frame holds only the pixels that have changed, with colours of its own.
class GifWriter {
public:
    /// All of these throw InputError if giflib fails.
    explicit GifWriter(QSize size);
    ~GifWriter();
    GifWriter(const GifWriter&) = delete;
    GifWriter& operator=(const GifWriter&) = delete;

    /// `frame` has the writer's size.
    void add(const QImage& frame, double seconds);
    /// The file's bytes. Nothing can be added afterwards.
    std::string finish();

private:
    void check(int outcome) const;

    std::string bytes_;
    GifFileType* file_;
    QImage previous_;
};

}  // namespace vilab
