// What checking a claim yields.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

enum class Role {
  statement,
  step,     ///< Of the proof.
  repair,   ///< Of a wrong statement or step.
  control,  ///< A deliberately false twin, which the same machinery must refute.
};

/// From the strongest to the weakest.
enum class Evidence { exact, interval, numerical, statistical };

/// From the best to the worst. `holds` means: on this range, by this evidence.
enum class Verdict { holds, undecided, refuted };

std::string_view name_of(Role role);
std::string_view name_of(Evidence evidence);
std::string_view name_of(Verdict verdict);

struct CheckResult {
  std::string id;
  std::string statement;  ///< TeX.
  std::string note;       ///< Prose, with formulas between dollar signs.
  Role role = Role::step;
  std::string repairs;  ///< The id of the check that a repair replaces.
  Evidence evidence = Evidence::exact;
  double tolerance = 0;
  std::string range;
  Count cases = 0;  ///< The points of its grids at which it applied.
  Verdict verdict = Verdict::undecided;
  Verdict expected = Verdict::holds;
  double margin = 0;
  std::string witness;  ///< Where the slack is smallest, or the first counterexample.
  std::string source;   ///< "file:line".
  Count inputs = 0;     ///< How many were compared. A case can have many, such as every sequence of bits.
  Count trivial = 0;    ///< At how many of the inputs no broker or market could have failed.

  [[nodiscard]] bool ok() const { return verdict == expected; }
};

enum class Origin { paper, ours };

struct ClaimText {
  std::string id;
  std::string title;
  std::string summary;          ///< One line of plain text.
  std::string statement;        ///< Prose, with formulas between dollar signs.
  std::string correction = {};  ///< What is wrong as printed, if anything, and what survives.
  Origin origin = Origin::paper;
};

struct ClaimResult {
  ClaimText text;
  std::vector<CheckResult> checks;

  /// On the statement as printed.
  [[nodiscard]] Verdict verdict() const;

  /// Whether every verdict is the expected one.
  [[nodiscard]] bool ok() const;
};

}  // namespace brokerage
