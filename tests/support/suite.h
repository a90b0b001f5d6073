#pragma once

#include <QTest>
#include <functional>
#include <map>
#include <memory>

namespace vilab::test {

inline auto& suites() {
    static std::map<std::string, std::function<std::unique_ptr<QObject>()>> known;
    return known;
}

template <typename Suite>
bool addSuite(const std::string& name) {
    return suites().emplace(name, [] { return std::make_unique<Suite>(); }).second;
}

}  // namespace vilab::test

/// Both show the values when they fail.
#define VERIFY_AT_MOST(value, bound) QCOMPARE_LE(static_cast<double>(value), static_cast<double>(bound))
#define VERIFY_CONTAINS(text, part)                              \
    do {                                                         \
        const std::string whole(text);                           \
        QVERIFY2(whole.find(part) != whole.npos, whole.c_str()); \
    } while (false)
