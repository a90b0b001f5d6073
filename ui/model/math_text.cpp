#include "model/math_text.h"

#include "language/typesetter.h"
#include "support/words.h"

namespace vilab {

QString mathHtml(std::string_view formula) {
    return qt(inlineHtml(typeset(formula)));
}

}  // namespace vilab
