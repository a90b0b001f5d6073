#include "commands/dispatch.h"

#include <fmt/format.h>

#include <algorithm>

#include "commands/commands.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr const char* usage =
    R"(vilab-cli solves variational inequalities. PROBLEM is a file (.vi or .toml), or an id from 'list'.

  vilab-cli list    [--json]
  vilab-cli methods [NAME] [--json]
  vilab-cli solve   PROBLEM [RUN] [START] [--trace FILE.csv] [--out FILE.csv] [--json]
  vilab-cli check   PROBLEM [--n N] [--seed S] [--param NAME=VALUE] [--json]
  vilab-cli tables  [--max-n N] [--format text|csv|markdown|latex] [--threads T] [--json]
  vilab-cli compare PROBLEM [RUN] [--starts FILE.csv | --random COUNT [--box LOW,HIGH]]
                    [--threads T] [--out FILE.csv] [--json]
  vilab-cli map     PROBLEM [RUN] [START] --axes I,J --range X0,X1,Y0,Y1 --grid SIDE
                    [--threads T] --out FILE.csv [--json]
  vilab-cli sweep   PROBLEM [RUN] [START] --vary NAME=FROM,TO,COUNT[,log] [--vary ...]
                    [--result NAME,...] [--threads T] [--out FILE.csv] [--json]

{}START:
  --start "1,2,3" | --start-index K     one number fills the vector; K counts from 1

compare and sweep take a comma list of methods, such as irqn:gamma=0.1,irqn:gamma=0.9.
sweep --result follows variables or lets, such as price, q, 'q[2]' or 'sum(q)': each solve starts from the last.
solve --out writes every variable and let. map --axes takes numbers or names.
'methods popov' prints the text of a typed method, which is a FILE.method to begin from.
Exit status: 0 converged or done, 1 not converged or interrupted, 2 bad input.
)";

struct Command {
    std::string name;
    int (*run)(const Arguments&);
    bool takesName;
    std::vector<std::string> flags;
};

int dispatch(const std::vector<std::string>& words) {
    const std::vector<Command> commands{
        {"list", listCommand, false, {}},
        {"methods", methodsCommand, true, {}},
        {"solve", solveCommand, true, runFlags({"--start", "--start-index", "--trace", "--out"})},
        {"check", checkCommand, true, {"--n", "--seed", "--param"}},
        {"tables", tablesCommand, false, {"--max-n", "--format", "--threads"}},
        {"compare", compareCommand, true, runFlags({"--starts", "--random", "--box", "--threads", "--out"})},
        {"map", mapCommand, true,
         runFlags({"--start", "--start-index", "--axes", "--range", "--grid", "--threads", "--out"})},
        {"sweep", sweepCommand, true,
         runFlags({"--start", "--start-index", "--vary", "--result", "--threads", "--out"})},
    };
    const auto given = [&](const char* word) { return std::ranges::count(words, word) > 0; };
    if (words.empty() || given("--help") || given("-h") || words.front() == "help") {
        fmt::print(words.empty() ? stderr : stdout, usage, runFlagsHelp());
        return words.empty() ? 2 : 0;
    }
    if (given("--version")) {
        fmt::print("vilab-cli {}\n", VILAB_VERSION);
        return 0;
    }
    const auto command = std::ranges::find(commands, words.front(), &Command::name);
    if (command == commands.end()) {
        std::vector<std::string> names;
        std::ranges::transform(commands, std::back_inserter(names), &Command::name);
        throw InputError(
            fmt::format("there is no command {}{}", inQuotes(words.front()), suggestion(words.front(), names)));
    }
    const Arguments arguments({words.begin() + 1, words.end()}, command->flags, {"--json"});
    if (arguments.positional().size() > (command->takesName ? 1U : 0U)) {
        throw InputError(fmt::format("{} was not expected here", inQuotes(arguments.positional().back())));
    }
    const int status = command->run(arguments);
    if (std::fflush(stdout) != 0) {
        throw InputError("cannot write the output: " + std::generic_category().message(errno));
    }
    return status;
}

}  // namespace

int runCommandLine(const std::vector<std::string>& words) {
    try {
        return dispatch(words);
    } catch (const std::bad_alloc&) {
        std::fputs("vilab-cli: there is not enough memory for this problem\n", stderr);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "vilab-cli: %s\n", error.what());
    }
    return 2;
}

}  // namespace vilab
