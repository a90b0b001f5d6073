#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/data_file.h"
#include "io/model_source.h"
#include "io/problem_definition.h"
#include "io/settings_table.h"
#include "language/names.h"
#include "support/errand.h"
#include "support/limits.h"
#include "support/named_choice.h"
#include "support/text.h"

namespace vilab {
namespace {

class ProblemReader {
public:
    ProblemReader(std::string text, const std::string& name, const DataLocation& location, bool judges)
        : document_(text, name), location_(location), judges_(judges) {
        definition_.text = std::move(text);
        definition_.place = definition_.setPlace = {name, 1, 1};
    }

    ProblemDefinition read() {
        const toml::table& root = document_.root();
        document_.requireFormat(problemFormat, "problem file");
        requirePlacement(root, setKeys(), "belongs under [set]");
        document_.requireKeys(root, topKeys());
        ProblemInfo& info = definition_.info;
        info.name = document_.string(root, "name");
        info.description = document_.string(root, "description");
        info.notes = document_.string(root, "notes");
        info.source = document_.string(root, "source");
        readModel(root);
        readOperator(root);
        std::vector<std::string> names;
        std::ranges::transform(definition_.variables, std::back_inserter(names), &PlacedText::text);
        const TableShape ofPoints = statedSize() == 1 ? TableShape::Vector : TableShape::Any;
        readNumbers(definition_.starts, root, "starts", ofPoints, names);
        readNumbers(definition_.solutions, root, "solutions", ofPoints, names);
        if (const toml::table* parameters = document_.table(root, "parameters")) {
            readParameters(*parameters);
        }
        if (const toml::table* set = document_.table(root, "set")) {
            readSet(*set);
        }
        if (!judges_) {
            return std::move(definition_);
        }
        fitFiles(names);
        if (const toml::table* solver = document_.table(root, "solver")) {
            readSettings(document_, *solver, info.solver);
            info.methods = solver->contains("method") ? std::vector{info.solver.method} : info.methods;
        }
        if (const toml::table* view = document_.table(root, "view")) {
            document_.requireKeys(*view, {"methods", "range", "iterates", "block"});
            info.block = document_.string(*view, "block");
            info.methods = view->contains("methods") ? readSpellings(document_, *view) : info.methods;
            info.range = readRange(document_, *view, "range");
            if (const toml::node* mode = view->get("iterates")) {
                const std::string name = document_.string(*mode, "iterates");
                document_.at(*mode, [&] { info.iterates = choiceNamed(name, iteratesModeNames(), "iterates"); });
            }
        }
        return std::move(definition_);
    }

private:
    static std::vector<std::string> topKeys() {
        return {"format", "name",   "description", "notes",      "source", "variables", "n",    "F",    "M",
                "q",      "starts", "solutions",   "parameters", "set",    "solver",    "view", "model"};
    }

    static std::vector<std::string> setKeys() { return {"lower", "upper", "constraints", "A", "b", "Aeq", "beq"}; }

    void requirePlacement(const toml::table& table, const std::vector<std::string>& foreign,
                          std::string_view advice) const {
        for (const std::string& key : foreign) {
            if (const toml::node* node = table.get(key)) {
                document_.fail(fmt::format("the key '{}' {}", key, advice), *node);
            }
        }
    }

    [[nodiscard]] std::vector<PlacedText> texts(const toml::table& table, std::string_view key,
                                                bool allowNumbers) const {
        std::vector<PlacedText> found;
        for (const toml::node* item : TomlDocument::items(table, key)) {
            checkErrand();
            const std::string text =
                allowNumbers && item->is_number() ? document_.scalarText(*item, key) : document_.string(*item, key);
            found.push_back({text, document_.placeOfContent(*item)});
        }
        return found;
    }

    void readModel(const toml::table& root) {
        const toml::node* model = root.get("model");
        if (model == nullptr) {
            return;
        }
        requirePlacement(root, {"variables", "n", "F", "M", "q", "parameters", "set"},
                         "cannot stand beside a model; write it in the model");
        for (const char* key : {"starts", "solutions"}) {
            if (const toml::node* points = root.get(key); points != nullptr && points->is_string()) {
                document_.fail(fmt::format("beside a model, {} is a list of points; in the model, a start can be read "
                                           "from a file",
                                           key),
                               *points);
            }
        }
        definition_.model = {document_.string(*model, "model"), document_.placeOfContent(*model)};
        preferHybrid(definition_.info);
    }

    void readOperator(const toml::table& root) {
        if (const toml::node* n = root.get("n")) {
            definition_.declaredSize = document_.integer(*n, "n", 1, limits::size);
            definition_.sizePlace = document_.placeOf(*n);
        }
        definition_.variables = texts(root, "variables", false);
        definition_.formulas = texts(root, "F", true);
        if (const toml::node* f = root.get("F")) {
            definition_.indexed = !f->is_array();
            definition_.formulasPlace = document_.placeOf(*f);
        }
        readNumbers(definition_.m, root, "M", TableShape::Any);
        readNumbers(definition_.q, root, "q", TableShape::Vector);
    }

    void readParameters(const toml::table& parameters) {
        std::vector<std::pair<toml::source_position, Parameter>> found;
        for (const auto& [key, node] : parameters) {
            found.emplace_back(key.source().begin, parameter(std::string(key.str()), node));
        }
        std::ranges::sort(found, [](const auto& a, const auto& b) { return a.first < b.first; });
        for (auto& entry : found) {
            definition_.info.parameters.push_back(std::move(entry.second));
        }
    }

    [[nodiscard]] Parameter parameter(const std::string& name, const toml::node& node) const {
        const bool taken =
            std::ranges::count(definition_.variables, name, &PlacedText::text) > 0 || namesComponent(name);
        if (const std::string fault = nameProblem(name); judges_ && (!fault.empty() || taken)) {
            document_.fail(taken ? inQuotes(name) + " is the name of a variable" : fault, node);
        }
        const toml::table* table = node.as_table();
        if (table != nullptr) {
            document_.requireKeys(*table, {"value", "min", "max"});
        }
        const toml::node* given = table != nullptr ? table->get("value") : &node;
        if (given == nullptr) {
            document_.fail(fmt::format("the parameter {} has no value", inQuotes(name)), node);
        }
        const double value = document_.number(*given, "the parameter " + inQuotes(name));
        const double reach = value != 0 ? std::abs(value) : 1;
        const auto end = [&](std::string_view key, double otherwise) {
            return table != nullptr && table->contains(key) ? document_.number(*table->get(key), key) : otherwise;
        };
        Parameter parameter{name, value, end("min", value - reach), end("max", value + reach)};
        const bool inOrder =
            parameter.min <= value && value <= parameter.max && std::isfinite(parameter.max - parameter.min);
        if (judges_ && !inOrder) {
            document_.fail(
                fmt::format("the parameter {} needs finite numbers with min <= value <= max", inQuotes(name)), node);
        }
        return parameter;
    }

    void readSet(const toml::table& set) {
        requirePlacement(set, topKeys(), "belongs at the top of the file, above the first [section]");
        document_.requireKeys(set, setKeys());
        definition_.setPlace = document_.placeOf(set);
        readNumbers(definition_.lower, set, "lower", TableShape::Vector);
        readNumbers(definition_.upper, set, "upper", TableShape::Vector);
        readNumbers(definition_.a, set, "A", TableShape::Any);
        readNumbers(definition_.b, set, "b", TableShape::Vector);
        readNumbers(definition_.aEq, set, "Aeq", TableShape::Any);
        readNumbers(definition_.bEq, set, "beq", TableShape::Vector);
        definition_.constraints = texts(set, "constraints", false);
    }

    void readNumbers(GivenNumbers& given, const toml::table& table, std::string_view key, TableShape shape,
                     const ColumnNames& columns = {}) {
        using Form = GivenNumbers::Form;
        const toml::node* node = table.get(key);
        if (node == nullptr || (node->is_array() && node->as_array()->empty())) {
            return;
        }
        given = {node->is_array() ? Form::List : Form::Number, "", document_.placeOf(*node), {}};
        if (!node->is_string()) {
            given.values = document_.numbers(*node, key).sparseView();
            return;
        }
        given.text = document_.string(*node, key);
        if (!judges_) {
            given.form = Form::Formula;
            return;
        }
        Warnings& warnings = definition_.info.warnings;
        if (trim(given.text).starts_with('[') || given.text.find_first_of("\t\n;") != std::string::npos) {
            given.form = Form::List;
            document_.at(*node, [&] { given.values = parseNumberTable(given.text, "", shape, warnings).sparseView(); });
        } else if (shape == TableShape::Vector && !columns && !namesFile(given.text)) {
            given.form = Form::Formula;
            given.place = document_.placeOfContent(*node);
        } else {
            given.form = Form::File;
            document_.at(*node, [&] { loadDataFile(given.text, location_, definition_.dataFiles, warnings); });
            const TableRequest request{shape, columns, std::string(shape == TableShape::Vector ? key : "")};
            files_[&given] = parseData(*definition_.dataFiles[given.text], pathOf(given.text), request, warnings);
        }
    }

    [[nodiscard]] std::optional<Index> statedSize() const {
        if (definition_.declaredSize) {
            return definition_.declaredSize;
        }
        if (!definition_.variables.empty()) {
            return std::ssize(definition_.variables);
        }
        const bool isList = !definition_.indexed && !definition_.formulas.empty();
        return isList ? std::optional(std::ssize(definition_.formulas)) : std::nullopt;
    }

    /// Null unless it comes from a file that has not been fitted yet.
    [[nodiscard]] const DataTable* unfitted(const GivenNumbers& given) const {
        const auto found = files_.find(&given);
        return found != files_.end() ? &found->second : nullptr;
    }

    [[nodiscard]] const SparseMatrix& valuesSoFar(const GivenNumbers& given) const {
        return unfitted(given) != nullptr ? unfitted(given)->values : given.values;
    }

    /// With a header that may be among its numbers, but without an index.
    [[nodiscard]] Index lengthSoFar(const GivenNumbers& vector) const {
        const SparseMatrix& values = valuesSoFar(vector);
        return values.rows() > 1 ? values.rows() : values.cols();
    }

    /// n, if something tells it that leaves no doubt.
    [[nodiscard]] std::optional<Index> certainSize() const {
        if (const auto stated = statedSize()) {
            return stated;
        }
        for (const GivenNumbers* matrix : {&definition_.m, &definition_.a, &definition_.aEq}) {
            if (const DataTable* file = unfitted(*matrix);
                matrix->hasOwnSize() && (file == nullptr || !file->firstColumn)) {
                return valuesSoFar(*matrix).cols();
            }
        }
        for (const GivenNumbers* vector : {&definition_.q, &definition_.lower, &definition_.upper}) {
            const DataTable* file = unfitted(*vector);
            const bool isDoubtful =
                file != nullptr && (file->firstRow || (file->firstColumn && file->values.rows() == 1));
            if (vector->hasOwnSize() && !isDoubtful) {
                return lengthSoFar(*vector);
            }
        }
        return std::nullopt;
    }

    /// The number of rows of `a`, if `b` tells it.
    [[nodiscard]] std::optional<Index> certainRows(const GivenNumbers& a, const GivenNumbers& b) const {
        const Index length = lengthSoFar(b);
        const Index rows = valuesSoFar(a).rows();
        const bool mayHaveHeader = unfitted(b) != nullptr && unfitted(b)->firstRow;
        if (!b.hasOwnSize() || (mayHaveHeader && length == rows)) {
            return std::nullopt;
        }
        return std::min(length, rows);
    }

    /// The sizes of the others tell whether a file's first row or column is data, so this waits until all are read.
    void fitFiles(const std::vector<std::string>& variables) {
        using Kind = TableUse::Kind;
        ProblemDefinition& all = definition_;
        const auto fit = [&](GivenNumbers& given, const char* key, Kind kind, std::optional<Index> constraints = {}) {
            if (unfitted(given) == nullptr) {
                return;
            }
            DataTable& table = files_.at(&given);
            checkErrand();
            // That M is square says more than the length of a vector, which may be wrong.
            const std::optional<Index> n = kind == Kind::Operator ? statedSize() : certainSize();
            fitTable(table, {kind, n, constraints, variables}, all.info.warnings);
            const bool fromPipe = !location_.embedded.contains(given.text) && isStream(table.name);
            all.info.readings.push_back({key, given.text, table.reading(), fromPipe});
            given.values.swap(table.values);
            files_.erase(&given);
        };
        fit(all.m, "M", Kind::Operator);
        fit(all.q, "q", Kind::PerVariable);
        fit(all.lower, "lower", Kind::PerVariable);
        fit(all.upper, "upper", Kind::PerVariable);
        fit(all.a, "A", Kind::ConstraintRows, certainRows(all.a, all.b));
        fit(all.b, "b", Kind::PerConstraint, all.a.values.rows());
        fit(all.aEq, "Aeq", Kind::ConstraintRows, certainRows(all.aEq, all.bEq));
        fit(all.bEq, "beq", Kind::PerConstraint, all.aEq.values.rows());
        fit(all.starts, "starts", Kind::Points);
        fit(all.solutions, "solutions", Kind::Points);
    }

    [[nodiscard]] std::string pathOf(const std::string& name) const { return location_.folder.value_or("") / name; }

    /// No formula has a point before a letter other than an exponent's e.
    [[nodiscard]] bool namesFile(const std::string& text) const {
        const std::string extension = lowerCase(std::filesystem::path(text).extension().string());
        std::error_code ignored;
        // As in np.pi and np.sin(i).
        const bool endsAsFormula = extension == ".pi" || extension.find_first_of("()*+-^ ") != std::string::npos;
        return (extension.size() > 1 && extension[1] >= 'a' && extension[1] <= 'z' && extension[1] != 'e' &&
                !endsAsFormula) ||
               location_.embedded.contains(text) ||
               (location_.folder &&
                (std::filesystem::is_regular_file(pathOf(text), ignored) || isStream(pathOf(text))));
    }

    TomlDocument document_;
    const DataLocation& location_;
    bool judges_;
    ProblemDefinition definition_;
    /// By the members of the definition that they are for.
    std::map<const GivenNumbers*, DataTable> files_;
};

}  // namespace

ProblemDefinition readProblemDefinition(std::string text, const std::string& name, const DataLocation& location) {
    return ProblemReader(std::move(text), name, location, true).read();
}

ProblemDefinition readProblemOutline(std::string text) {
    return ProblemReader(std::move(text), "", {}, false).read();
}

}  // namespace vilab
