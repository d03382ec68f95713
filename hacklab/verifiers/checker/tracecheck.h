// TraceCheck: each clause lists its antecedents. Neither they nor the lines need be in order.
#pragma once

#include "clause_index.h"
#include "formula.h"
#include "trail.h"

class TraceChecker {
 public:
  explicit TraceChecker(Formula& formula)
      : clauses_(formula.clauses), inputs_(formula.clauses), trail_(0) {
    for (Ref input : formula.inputs) inputs_.insert(input);
  }

  void check(Scanner scanner) {
    while (!scanner.at_end()) read_node(scanner);
    trail_.cover(clauses_.literal_count());
    for (Node& node : nodes_) {
      settle(node, scanner);
      if (refuted_) return;
    }
    throw unfinished();
  }

 private:
  enum class State { waiting, open, settled };

  struct Node {
    int64_t id;
    size_t offset;
    Ref ref = NO_CLAUSE;  // Stays so for a `*`, until the antecedents give the literals.
    Numbers antecedents;
    size_t visited = 0;
    State state = State::waiting;
  };

  void read_node(Scanner& scanner) {
    Node node;
    node.offset = scanner.offset();
    node.id = scanner.number();
    if (!by_id_.try_emplace(node.id, nodes_.size()).second) scanner.fail("an id is used twice");
    if (!scanner.take('*')) {
      scanner.list(numbers_);
      node.ref = clauses_.add(numbers_);
    }
    scanner.list(node.antecedents);
    nodes_.push_back(std::move(node));
  }

  // Checks a clause after all that it depends on. The stack is our own, since chains can be long.
  void settle(Node& start, const Scanner& scanner) {
    for (std::vector<Node*> stack{&start}; !stack.empty();) {
      Node& node = *stack.back();
      auto fail = [&](const std::string& fault) {
        throw Invalid{scanner.step_at(&node - nodes_.data() + 1, node.offset) + " adds clause " +
                      std::to_string(node.id) + ", which " + fault};
      };
      if (node.visited < node.antecedents.size()) {
        node.state = State::open;
        int64_t id = node.antecedents[node.visited++];
        if (!by_id_.count(id)) fail("uses a missing clause, number " + std::to_string(id));
        if (named(id).state == State::open) fail("depends on itself");
        if (named(id).state == State::waiting) stack.push_back(&named(id));
        continue;
      }
      if (node.state != State::settled)
        if (const char* fault = justify(node)) fail(fault);
      node.state = State::settled;
      refuted_ |= clauses_[node.ref].size == 0;
      stack.pop_back();
    }
  }

  const char* justify(Node& node) {
    if (node.antecedents.empty())
      return node.ref && inputs_.contains(node.ref) ? nullptr : "is not a clause of the instance";
    std::vector<Ref> antecedents;
    for (int64_t id : node.antecedents) antecedents.push_back(named(id).ref);
    if (!node.ref) node.ref = resolvent(antecedents);
    bool follows = propagates_to_conflict(node.ref, antecedents);
    trail_.shrink(0);
    return follows ? nullptr : "does not follow from the clauses that it names";
  }

  // The literals that no antecedent negates. It is only a guess, and is checked like any clause.
  Ref resolvent(const std::vector<Ref>& antecedents) {
    std::vector<Lit> all, kept;
    for (Ref ref : antecedents) all.insert(all.end(), clauses_[ref].begin(), clauses_[ref].end());
    std::sort(all.begin(), all.end());
    for (Lit lit : all)
      if (!std::binary_search(all.begin(), all.end(), lit ^ 1)) kept.push_back(lit);
    return clauses_.add(kept);
  }

  // Sweeps to and fro, so that a chain listed in either direction takes at most two sweeps.
  bool propagates_to_conflict(Ref lemma, std::vector<Ref>& waiting) {
    for (Lit lit : clauses_[lemma])
      if (!trail_.assume_false(lit)) return true;
    for (;; std::reverse(waiting.begin(), waiting.end())) {
      size_t kept = 0;
      for (Ref ref : waiting) {
        Clause& clause = clauses_[ref];
        auto is_open = [&](Lit lit) { return !trail_.is_false(lit); };
        Lit* open = std::find_if(clause.begin(), clause.end(), is_open);
        if (open == clause.end()) return true;
        if (std::any_of(open + 1, clause.end(), is_open)) waiting[kept++] = ref;
        else if (!trail_.is_true(*open)) trail_.assign(*open);
      }
      if (kept == waiting.size()) return false;
      waiting.resize(kept);
    }
  }

  Node& named(int64_t id) { return nodes_[by_id_.at(id)]; }

  Clauses& clauses_;
  ClauseIndex inputs_;
  Trail trail_;
  std::vector<Node> nodes_;
  std::unordered_map<int64_t, size_t> by_id_;
  Numbers numbers_;
  bool refuted_ = false;
};
