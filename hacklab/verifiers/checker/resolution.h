// RES and RPT, the resolution formats of the 2011 competition. A step is
//
//   LABEL PIVOT FIRST SECOND              in RPT
//   LABEL PIVOT FIRST SECOND K LITERALS K in RES
//
// where clause FIRST holds the negated pivot and clause SECOND the pivot.
#pragma once

#include "formula.h"
#include "id_table.h"

class ResolutionChecker {
 public:
  ResolutionChecker(Formula& formula, Scanner scanner, bool lists_literals)
      : clauses_(formula.clauses),
        scanner_(scanner),
        labelled_(formula.inputs.size(), scanner),
        lists_literals_(lists_literals) {
    for (size_t i = 0; i < formula.inputs.size(); i++) insert(i + 1, formula.inputs[i]);
  }

  void check() {
    for (step_ = 1; !refuted_; step_++) {
      if (scanner_.at_end()) throw unfinished();
      offset_ = scanner_.offset();
      take_step();
    }
  }

 private:
  void take_step() {
    int64_t label = scanner_.number(), pivot = scanner_.number();
    if (pivot == 0)
      throw Unsupported{name() + " has the pivot 0, and the layout of such steps is not published"};
    if (label <= 0 || labelled_[label])
      throw Invalid{name() + " needs a new number above 0, and has " + std::to_string(label)};
    resolvent_.clear();
    take_operand(-pivot);
    take_operand(pivot);
    insert(label, lists_literals_ ? listed_clause() : clauses_.add(resolvent_));
  }

  // Each operand loses only its own side of the pivot. Otherwise a tautology would prove anything.
  void take_operand(int64_t side) {
    int64_t label = scanner_.number();
    Lit pivot = clauses_.literal(side);
    Ref operand = labelled_[label];
    if (!operand) throw Invalid{name() + " uses a missing clause, number " + std::to_string(label)};
    if (!clauses_[operand].holds(pivot))
      throw Invalid{name() + " resolves on " + spelled(side) + ", which clause " +
                    std::to_string(label) + " does not hold"};
    for (Lit lit : clauses_[operand])
      if (lit != pivot) resolvent_.push_back(lit);
  }

  // It may hold more than the resolvent, since a weaker clause follows too.
  Ref listed_clause() {
    int64_t count = scanner_.number();
    literals_.clear();
    while (int64_t(literals_.size()) < count) literals_.push_back(scanner_.number());
    bool has_zero = std::count(literals_.begin(), literals_.end(), 0);
    if (count < 0 || has_zero || scanner_.number() != count)
      throw Invalid{name() + " does not hold as many literals as it says"};
    Ref listed = clauses_.add(literals_);
    if (!clauses_.holds_all(listed, resolvent_))
      throw bad_clause(name(), literals_, "which lacks a literal of the resolvent");
    return listed;
  }

  void insert(int64_t label, Ref ref) {
    labelled_.set(label, ref);
    refuted_ |= clauses_[ref].size == 0;
  }

  std::string name() const { return scanner_.step_at(step_, offset_); }

  Clauses& clauses_;
  Scanner scanner_;
  IdTable labelled_;
  bool lists_literals_, refuted_ = false;
  size_t step_ = 0, offset_ = 0;
  std::vector<Lit> resolvent_;
  Numbers literals_;
};
