// Whether a cube without antecedents satisfies the clauses of a QBF.
//
// A solver may have reduced the cube already, by dropping existential literals that are quantified
// after all its universal ones. A plain backtracking search finds values for those again.
#pragma once

#include "formula.h"

class InitialCube {
 public:
  // `is_true` is by literal. It is all 0 before and after.
  InitialCube(Formula& formula, Ref cube, std::vector<uint8_t>& is_true)
      : formula_(formula), is_true_(is_true) {
    for (Lit lit : formula.clauses[cube]) {
      assign(lit);
      if (Quantifier quantifier = formula.quantifier(lit); quantifier.universal)
        innermost_universal_ = std::max(innermost_universal_, quantifier.depth);
    }
  }

  ~InitialCube() { shrink(0); }

  bool satisfies(const std::vector<Ref>& matrix) {
    std::vector<Ref> open;
    for (Ref ref : matrix)
      if (!is_satisfied(ref)) open.push_back(ref);
    std::vector<size_t> decisions;  // Positions in `assigned_` whose other value is still to try.
    while (!open.empty()) {
      if ((visits_ += open.size()) > MOST_VISITS)
        throw Unsupported{"the proof has a cube that leaves too many variables without a value"};
      Sweep found = sweep(open);
      if (found.conflict) {
        if (decisions.empty()) return false;
        Lit tried = assigned_[decisions.back()];
        shrink(decisions.back());
        decisions.pop_back();
        assign(tried ^ 1);
      } else if (!found.choice) {
        break;
      } else if (!found.propagated) {
        decisions.push_back(assigned_.size());
        assign(found.choice);
      }
    }
    return true;
  }

 private:
  static constexpr size_t MOST_VISITS = 100'000'000;

  struct Sweep {
    bool conflict = false, propagated = false;
    Lit choice = NO_LITERAL;  // From a clause that is still open, if there is one.
  };

  // Goes through the clauses once, and assigns the last literal that can satisfy one.
  Sweep sweep(const std::vector<Ref>& open) {
    Sweep found;
    for (Ref ref : open) {
      if (is_satisfied(ref)) continue;
      size_t count = 0;
      for (Lit lit : formula_.clauses[ref])
        if (can_add(lit)) found.choice = lit, count++;
      if (count == 0) return {true};
      if (count == 1) assign(found.choice), found.propagated = true;
    }
    return found;
  }

  bool can_add(Lit lit) const {
    Quantifier quantifier = formula_.quantifier(lit);
    return !quantifier.universal && quantifier.depth >= innermost_universal_ && !is_true_[lit ^ 1];
  }

  bool is_satisfied(Ref ref) {
    Clause& clause = formula_.clauses[ref];
    return std::any_of(clause.begin(), clause.end(), [&](Lit lit) { return is_true_[lit]; });
  }

  void assign(Lit lit) {
    is_true_[lit] = true;
    assigned_.push_back(lit);
  }

  void shrink(size_t size) {
    for (; assigned_.size() > size; assigned_.pop_back()) is_true_[assigned_.back()] = false;
  }

  Formula& formula_;
  std::vector<uint8_t>& is_true_;
  std::vector<Lit> assigned_;
  uint32_t innermost_universal_ = 0;
  size_t visits_ = 0;
};
