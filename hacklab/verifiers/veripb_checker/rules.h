// The rules of VeriPB 2.0 that derive, compare and delete constraints.
#pragma once

#include "redundance.h"

class Rules {
 public:
  Rules(Reader& reader, Names& names, Database& database)
      : reader(reader), names(names), database(database) {}

  // `pol`: sums, multiples, quotients, saturation and weakening, in postfix order.
  void cutting_planes() {
    // A sum is put in normal form only when that matters, so a long one takes linear time.
    std::vector<Constraint> stack;
    auto top = [&]() -> Constraint& {
      if (stack.empty()) throw Invalid{"an operation has no constraint to work on"};
      return stack.back();
    };
    auto normal_top = [&]() -> Constraint& { return top() = normalised(std::move(top())); };
    for (Integer number; !reader.at_end();) {
      if (reader.accept("+")) {
        Constraint last = std::move(top());
        stack.pop_back();
        std::move(last.terms.begin(), last.terms.end(), std::back_inserter(top().terms));
        top().degree += last.degree;
      } else if (reader.accept("s")) {
        saturate(normal_top());
      } else if (!reader.accept(number)) {
        Literal literal = reader.literal();
        if (reader.accept("w")) weaken(normal_top(), literal);
        else stack.push_back({{{1, literal}}, 0});
      } else if (reader.peek() == "*" || reader.peek() == "d") {
        if (number <= 0) throw Invalid{"a factor or a divisor must be positive"};
        if (reader.take() == "*") multiply(top(), number);
        else divide(normal_top(), number);
      } else if (number != 0 || !reader.at_end()) {  // Older proofs close the line with a 0.
        stack.push_back(constraint_of(number));
      }
    }
    if (stack.size() != 1) throw Invalid{"it must leave exactly one constraint"};
    add(normalised(std::move(stack[0])));
  }

  // `rup`: its negation leads to a conflict by unit propagation.
  void reverse_unit_propagation() {
    Constraint added = read(), broken = negation(added);
    if (!(reader.at_end() ? database.refutes({&broken}) : hints_refute(broken)))
      throw Invalid{"the constraint does not follow by unit propagation"};
    add(std::move(added));
  }

  // `red`
  void redundance(const Constraint& objective, size_t in_objective) {
    Constraint added = read();
    Witness witness(reader);
    if (reader.accept(";") && reader.peek() == "begin")
      throw Unsupported{"the rule `red` with a subproof"};
    database.make_room(names.size());
    check_redundance(database, added, witness, objective, in_objective);
    add(std::move(added));
  }

  // `e` and `i`, and the forms `ea` and `ia` that also add the constraint.
  void comparison(bool must_be_equal, bool adds) {
    Constraint stated = read();
    auto gives = must_be_equal ? are_equal : implies;
    if (!is_given(gives, stated))
      throw Invalid{must_be_equal ? "the constraint is not the one that was derived"
                                  : "the constraint does not follow from the one named"};
    if (adds) add(std::move(stated));
  }

  // `del`
  void deletion() {
    if (reader.accept("spec") || reader.accept("find")) return database.remove(equal_to(read()));
    for (Id id : ids()) database.remove(id);
  }

  // `id 4 7` or `range 4 8`.
  std::vector<Id> ids() {
    std::vector<Id> found;
    if (reader.accept("range")) {
      Id first = id_of(reader.integer(), 1), end = id_of(reader.integer(), 1);
      for (Id id = first; id < end; id++) found.push_back(id);
      return found;
    }
    reader.expect("id");
    while (!reader.at_end())
      if (Integer number = reader.integer(); number != 0) found.push_back(id_of(number));
    return found;
  }

  const Constraint& constraint_of(const Integer& number) const {
    if (const Constraint* found = database.find(id_of(number))) return *found;
    throw Invalid{"constraint " + number.text() + " has been deleted"};
  }

  // Whether the constraint whose id comes next gives `c`; with no id, whether any does.
  bool is_given(bool (*gives)(const Constraint&, const Constraint&), const Constraint& c) {
    if (Integer number; reader.accept(number)) return gives(constraint_of(number), c);
    return any_gives(gives, c);
  }

  bool any_gives(bool (*gives)(const Constraint&, const Constraint&), const Constraint& c) const {
    for (Id id = database.last_id(); id; id--)
      if (database.find(id) && gives(*database.find(id), c)) return true;
    return false;
  }

  void add(Constraint constraint) {
    database.make_room(names.size());
    database.add(std::move(constraint));
  }

 private:
  Reader& reader;
  Names& names;
  Database& database;
  Values hinted;                                    // all free between steps
  std::unordered_multimap<uint64_t, Id> by_content;  // filled only for `del spec`
  Id indexed = 0;

  Constraint read() {
    Constraint constraint = reader.constraint();
    database.make_room(names.size());
    return constraint;
  }

  // A negative number counts back from the latest. The end of a range may lie one `beyond` it.
  Id id_of(const Integer& number, int beyond = 0) const {
    Integer id = number < 0 ? number + (int64_t(database.last_id()) + 1) : number;
    if (id < 1 || id > int64_t(database.last_id()) + beyond)
      throw Invalid{"there is no constraint " + number.text().substr(0, 40)};
    return id.hash();
  }

  Id equal_to(const Constraint& stated) {
    while (indexed < database.last_id())
      if (database.find(++indexed)) by_content.emplace(hash_of(*database.find(indexed)), indexed);
    auto [each, end] = by_content.equal_range(hash_of(stated));
    for (; each != end; ++each)
      if (Id id = each->second; database.find(id) && are_equal(*database.find(id), stated))
        return by_content.erase(each), id;
    throw Invalid{"there is no such constraint to delete"};
  }

  // Propagation on the constraints that the rest of the line names, and no others.
  bool hints_refute(const Constraint& broken) {
    std::vector<const Constraint*> hints{&broken};
    while (!reader.at_end())
      if (!reader.accept("~")) hints.push_back(&constraint_of(reader.integer()));
    hinted.resize(2 * names.size());
    std::vector<Literal> trail;
    bool refuted = false;
    for (size_t seen = SIZE_MAX; !refuted && seen != trail.size();) {
      seen = trail.size();
      for (const Constraint* hint : hints) {
        Integer slack = slack_of(*hint, hinted);
        if ((refuted = slack < 0)) break;
        for (const auto& [weight, literal] : hint->terms)
          if (!hinted[literal] && weight > slack)
            hinted[literal] = 1, hinted[negated(literal)] = -1, trail.push_back(literal);
      }
    }
    for (Literal literal : trail) hinted[literal] = hinted[negated(literal)] = 0;
    return refuted;
  }
};
