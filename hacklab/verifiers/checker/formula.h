// The instance, from hacklab's clean copy: a header, a QBF's quantifier lines, then clauses.
#pragma once

#include "clauses.h"

struct Quantifier {
  uint32_t depth = 0;  // Its block, counted from the outermost.
  bool universal = false;
};

class Formula {
 public:
  Clauses clauses;
  std::vector<Ref> inputs;

  explicit Formula(std::string_view text) : clauses(declared_variables(text)) {
    Scanner scanner(text, Coding::text, std::min(text.find('\n'), text.size()));
    Numbers numbers;
    try {
      read_prefix(scanner);
      while (!scanner.at_end()) {
        scanner.list(numbers);
        inputs.push_back(clauses.add(numbers));
      }
    } catch (const Invalid&) {
      throw Undecided{NOT_CLEAN};
    }
  }

  // A variable that no quantifier binds is existential and outermost.
  Quantifier quantifier(Lit lit) const {
    return lit / 2 < quantifiers_.size() ? quantifiers_[lit / 2] : Quantifier{};
  }

 private:
  static constexpr const char* NOT_CLEAN = "the instance is not in clean form";

  static uint32_t declared_variables(std::string_view text) {
    if (!starts_with(text, "p cnf ")) throw Undecided{NOT_CLEAN};
    uint64_t declared = Scanner(text, Coding::text, 6).number();
    return std::min<uint64_t>({declared, text.size(), 1 << 28});
  }

  void read_prefix(Scanner& scanner) {
    for (uint32_t depth = 1;; depth++) {
      bool universal = scanner.take('a');
      if (!universal && !scanner.take('e')) return;
      while (int64_t number = scanner.number()) {
        uint32_t variable = clauses.literal(number) / 2;
        if (variable >= quantifiers_.size()) quantifiers_.resize(variable + 1);
        quantifiers_[variable] = {depth, universal};
      }
    }
  }

  std::vector<Quantifier> quantifiers_;  // By variable.
};
