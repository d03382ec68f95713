// A DRAT proof in memory, with each deletion tied to the clause that it deletes.
#pragma once

#include "clause_index.h"

struct Step {
  Ref ref;  // NO_CLAUSE for the deletion of a clause that is not there.
  Lit pivot : 31;
  uint32_t deletes : 1;
};

class DratProof {
 public:
  std::vector<Step> steps;  // Up to the empty clause. What follows that is not looked at.

  DratProof(Formula& formula, Scanner scanner) : start_(scanner) {
    Clauses& clauses = formula.clauses;
    ClauseIndex index(clauses);
    for (Ref input : formula.inputs) index.insert(input);
    std::vector<int64_t> numbers;
    while (!scanner.at_end()) {
      bool deletes = read_step(scanner, numbers);
      Ref ref = clauses.add(numbers);
      if (deletes) {
        steps.push_back({index.take(ref), 0, true});
        clauses.drop_last(ref);
        continue;
      }
      steps.push_back({ref, numbers.empty() ? 0 : clauses[ref][0], false});
      if (numbers.empty()) break;
      index.insert(ref);
    }
  }

  // Names a step for a message. Reading the file again is cheaper than keeping every position.
  std::string describe(size_t step) const {
    Scanner scanner = start_;
    std::vector<int64_t> numbers;
    size_t offset = 0;
    for (size_t i = 0; i <= step && !scanner.at_end(); i++) {
      offset = scanner.offset();
      read_step(scanner, numbers);
    }
    return "proof step " + std::to_string(step + 1) + " (" + scanner.place(offset) +
           "): " + spelled(numbers);
  }

 private:
  static bool read_step(Scanner& scanner, std::vector<int64_t>& numbers) {
    bool deletes = scanner.binary() ? scanner.binary_step_deletes() : scanner.take('d');
    scanner.list(numbers);
    return deletes;
  }

  Scanner start_;
};
