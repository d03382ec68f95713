// A DRAT proof in memory, with each deletion tied to the clause that it deletes.
// FRAT is read as the DRAT proof that it holds: its numbers and its hints, which are optional,
// are passed over, and the instance takes the place of the clauses that it calls original.
#pragma once

#include "clause_index.h"
#include "formula.h"
#include "witness.h"

struct Step {
  Ref ref;  // NO_CLAUSE for the deletion of a clause that is not there.
  Lit pivot : 31;
  uint32_t deletes : 1;
};

class DratProof {
 public:
  std::vector<Step> steps;  // Up to the empty clause. What follows that is not looked at.
  size_t first_witness = SIZE_MAX;

  DratProof(Formula& formula, Scanner scanner, bool is_frat) : start_(scanner), is_frat_(is_frat) {
    Clauses& clauses = formula.clauses;
    ClauseIndex index(clauses);
    for (Ref input : formula.inputs) index.insert(input);
    Numbers numbers;
    while (!scanner.at_end()) {
      Action action = read_step(scanner, numbers);
      if (action == Action::none) continue;
      Ref ref = clauses.add(numbers);
      if (action == Action::remove) {
        steps.push_back({index.take(ref), 0, true});
        clauses.drop_last(ref);
        continue;
      }
      if (clauses[ref].size < numbers.size() && has_witness(numbers))
        first_witness = std::min(first_witness, steps.size());
      steps.push_back({ref, numbers.empty() ? 0 : clauses[ref][0], false});
      if (numbers.empty()) break;
      index.insert(ref);
    }
  }

  // Reading the file again is cheaper than keeping every position.
  Invalid underivable(size_t index) const {
    Scanner scanner = start_;
    Numbers numbers;
    size_t offset = 0, read = 0;
    for (size_t kept = 0; kept <= index && !scanner.at_end(); read++) {
      offset = scanner.offset();
      kept += read_step(scanner, numbers) != Action::none;
    }
    return bad_clause(scanner.step_at(read, offset), numbers,
                      "which the checker cannot derive from the formula");
  }

 private:
  enum class Action { add, remove, none };

  Action read_step(Scanner& scanner, Numbers& numbers) const {
    char kind = scanner.kind('a');
    if (is_frat_ && std::string_view("ofrtc").find(kind) != std::string_view::npos) {
      scanner.skip_list();
      return Action::none;
    }
    if (kind != 'a' && kind != 'd') scanner.fail_at_kind(kind);
    if (is_frat_) scanner.natural();
    scanner.list(numbers);
    if (is_frat_ && scanner.take('l')) scanner.skip_list();
    return kind == 'a' ? Action::add : Action::remove;
  }

  Scanner start_;
  bool is_frat_;
};
