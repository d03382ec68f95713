// Q-resolution (Kleine Büning, Karpinski and Flögel, 1995), with the long-distance steps of Zhang
// and Malik (2002). Clauses show that a QBF is false, and cubes that it is true.
//
// The comments speak of clauses. For cubes, "existential" and "universal" change places.
#pragma once

#include "clause_index.h"
#include "initial_cube.h"
#include "qrp_proof.h"

class QrpChecker {
 public:
  QrpChecker(Formula& formula, Scanner scanner, bool of_cubes)
      : formula_(formula),
        clauses_(formula.clauses),
        proof_(scanner),
        of_cubes_(of_cubes),
        inputs_(formula.clauses) {
    // A tautology says nothing, and reducing it would be unsound.
    for (Ref input : formula.inputs)
      if (!is_tautology(input)) matrix_.push_back(input);
    if (!of_cubes)
      for (Ref input : matrix_) inputs_.insert(reduced(input));
  }

  void check() {
    if (!proof_.empty_step()) {
      if (is_settled_without_steps()) return;
      throw of_cubes_ ? Invalid{"the proof ends before it reaches the empty cube"} : unfinished();
    }
    std::vector<bool> needed = proof_.needed();
    derived_.resize(needed.size());
    for (size_t place = 1; place < needed.size(); place++) {
      if (!needed[place]) continue;
      proof_.read(place, step_);
      derived_[place] = clauses_.add(step_.literals);
      if (const char* fault = justify(derived_[place]))
        throw Invalid{proof_.name(place) + " adds " + spelled(step_.literals, of_cubes_) + ", " +
                      fault};
    }
  }

 private:
  // What is known of a literal while one step is checked.
  enum Mark : uint8_t { IN_FIRST = 1, IN_SECOND = 2, MUST_STAY = 4 };

  // Returns what is wrong with the step, or nothing. So do the functions that it calls.
  const char* justify(Ref stated) {
    if (step_.antecedents.empty()) return of_cubes_ ? justify_cube(stated) : justify_input(stated);
    if (step_.antecedents.size() > 2)
      throw Unsupported{"the proof has a step with more than the two antecedents of QRP"};
    Ref first = derived_[proof_.place_of(step_.antecedents.front())];
    Ref second = derived_[proof_.place_of(step_.antecedents.back())];
    marks_.resize(clauses_.literal_count());
    mark(first, IN_FIRST);
    mark(second, IN_SECOND);
    const char* fault = step_.antecedents.size() == 2 ? remove_pivot(first) : nullptr;
    if (!fault) fault = compare(stated, first, second);
    for (Ref ref : {first, second})
      for (Lit lit : clauses_[ref]) marks_[lit] = 0;
    return fault;
  }

  const char* justify_input(Ref stated) {
    if (!is_tautology(stated) && inputs_.contains(reduced(stated))) return nullptr;
    return "which is not a clause of the instance";
  }

  const char* justify_cube(Ref stated) {
    if (is_tautology(stated)) return "which holds a variable with both signs";
    if (InitialCube(formula_, stated, marks_).satisfies(matrix_)) return nullptr;
    return "which does not satisfy every clause of the instance";
  }

  // A literal that could have been reduced before the step need not stay.
  void mark(Ref antecedent, Mark side) {
    uint32_t innermost = innermost_existential(clauses_[antecedent]);
    for (Lit lit : clauses_[antecedent])
      marks_[lit] |= side | (is_reducible(lit, innermost) ? 0 : MUST_STAY);
  }

  const char* remove_pivot(Ref first) {
    Lit pivot = NO_LITERAL;
    uint32_t outermost_merged = UINT32_MAX;
    for (Lit lit : clauses_[first]) {
      if (!(marks_[lit ^ 1] & IN_SECOND)) continue;
      if (!is_existential(lit)) outermost_merged = std::min(outermost_merged, depth(lit));
      else if (pivot) return "but the steps that it resolves clash on more than one variable";
      else pivot = lit;
    }
    if (!pivot)
      return of_cubes_ ? "but the steps that it resolves clash on no universal variable"
                       : "but the steps that it resolves clash on no existential variable";
    if (outermost_merged < depth(pivot))
      return "but the steps that it resolves also clash on a variable quantified before the pivot";
    marks_[pivot] = marks_[pivot ^ 1] = 0;
    return nullptr;
  }

  // The marked literals are the resolvent. The step may leave out those that can be reduced.
  const char* compare(Ref stated, Ref first, Ref second) {
    for (Lit lit : clauses_[stated])
      if (!marks_[lit]) return "which holds a literal that the steps it uses do not give";
    kept_.clear();
    for (Ref ref : {first, second})
      for (Lit lit : clauses_[ref])
        if (marks_[lit] & MUST_STAY) kept_.push_back(lit);
    reduce_kept();
    if (clauses_.holds_all(stated, kept_)) return nullptr;
    return "which leaves out a literal that the instance's prefix does not allow it to drop";
  }

  // DepQBF writes no steps for a formula without clauses.
  bool is_settled_without_steps() {
    if (of_cubes_) return matrix_.empty();
    return inputs_.contains(clauses_.add(Numbers()));
  }

  Ref reduced(Ref ref) {
    kept_.assign(clauses_[ref].begin(), clauses_[ref].end());
    reduce_kept();
    return kept_.size() == clauses_[ref].size ? ref : clauses_.add(kept_);
  }

  void reduce_kept() {
    uint32_t innermost = innermost_existential(kept_);
    auto goes = [&](Lit lit) { return is_reducible(lit, innermost); };
    kept_.erase(std::remove_if(kept_.begin(), kept_.end(), goes), kept_.end());
  }

  // Universal reduction: a universal literal may go if no existential one is quantified after it.
  bool is_reducible(Lit lit, uint32_t innermost) const {
    return !is_existential(lit) && depth(lit) >= innermost;
  }

  template <class Literals>
  uint32_t innermost_existential(Literals& literals) const {
    uint32_t innermost = 0;
    for (Lit lit : literals)
      if (is_existential(lit)) innermost = std::max(innermost, depth(lit));
    return innermost;
  }

  bool is_tautology(Ref ref) {
    marks_.resize(clauses_.literal_count());
    bool both_signs = false;
    for (Lit lit : clauses_[ref]) marks_[lit] = 1, both_signs |= marks_[lit ^ 1];
    for (Lit lit : clauses_[ref]) marks_[lit] = 0;
    return both_signs;
  }

  bool is_existential(Lit lit) const { return formula_.quantifier(lit).universal == of_cubes_; }
  uint32_t depth(Lit lit) const { return formula_.quantifier(lit).depth; }

  Formula& formula_;
  Clauses& clauses_;
  QrpProof proof_;
  bool of_cubes_;
  std::vector<Ref> matrix_;
  ClauseIndex inputs_;        // Reduced, since a solver may trace them either way.
  std::vector<Ref> derived_;  // By place in the proof.
  QrpStep step_;
  std::vector<uint8_t> marks_;  // By literal. All 0 between steps.
  std::vector<Lit> kept_;
};
