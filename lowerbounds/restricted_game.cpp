// GLPK counts from 1. Row i + 1 is cell i, and the last row makes the weights add up to 1. Column 1 is v, and column
// j + 2 is tree j.
#include <algorithm>
#include <numeric>
#include <stdexcept>

#include <glpk.h>

#include <brokerage/lowerbounds/restricted_game.hpp>

namespace brokerage {
namespace {

/// The weights, adding up to 1, under which all rows of a square matrix have the same mean, and last that mean. By
/// Gauss-Jordan elimination.
std::vector<Rational> equalising_weights(std::vector<std::vector<Rational>> rows) {
  const std::size_t size = rows.size();
  for (auto& row : rows) row.insert(row.end(), {-1, 0});  // The common mean is one more unknown.
  rows.emplace_back(size + 2, 1)[size] = 0;
  for (std::size_t pivot = 0; pivot <= size; ++pivot) {
    const auto found = std::find_if(rows.begin() + static_cast<Count>(pivot), rows.end(),
                                    [&](const auto& row) { return row[pivot] != 0; });
    if (found == rows.end()) throw std::logic_error("the basis of the search game is singular");
    std::swap(rows[pivot], *found);
    for (auto& row : rows) {
      if (&row == &rows[pivot] || row[pivot] == 0) continue;
      const Rational factor = row[pivot] / rows[pivot][pivot];
      for (std::size_t j = pivot; j < row.size(); ++j) row[j] -= factor * rows[pivot][j];
    }
  }
  std::vector<Rational> unknowns(rows.size());
  for (std::size_t i = 0; i <= size; ++i) unknowns[i] = rows[i].back() / rows[i][i];
  return unknowns;
}

void add_column(glp_prob* problem, std::vector<double> entries, int bounds) {
  const int column = glp_add_cols(problem, 1);
  const auto size = static_cast<int>(entries.size());
  entries.insert(entries.begin(), 0);  // GLPK skips the entry 0.
  std::vector<int> rows(entries.size());
  std::iota(rows.begin(), rows.end(), 0);
  glp_set_mat_col(problem, column, size, rows.data(), entries.data());
  glp_set_col_bnds(problem, column, bounds, 0, 0);
}

void optimise(glp_prob* problem, decltype(&glp_simplex) method) {
  glp_smcp options{};
  glp_init_smcp(&options);
  options.msg_lev = GLP_MSG_OFF;
  if (method(problem, &options) != 0) throw std::runtime_error("GLPK failed on the search game");
}

}  // namespace

RestrictedGame::RestrictedGame(int cells) : cells_(cells), problem_(glp_create_prob(), glp_delete_prob) {
  const int last_row = cells + 1;
  glp_add_rows(problem(), last_row);
  for (int row = 1; row < last_row; ++row) glp_set_row_bnds(problem(), row, GLP_UP, 0, 0);
  glp_set_row_bnds(problem(), last_row, GLP_FX, 1, 1);
  add_column(problem(), std::vector<double>(cells, -1), GLP_FR);
  glp_set_obj_coef(problem(), 1, 1);
}

bool RestrictedGame::add(const SearchTree& tree) {
  const std::size_t before = trees_.size();
  for (const SearchTree& side : {tree, SearchTree(tree.rbegin(), tree.rend())}) {
    if (std::find(trees_.begin(), trees_.end(), side) != trees_.end()) continue;
    trees_.push_back(side);
    std::vector<double> column(side.begin(), side.end());
    column.push_back(1);
    add_column(problem(), column, GLP_LO);
  }
  return trees_.size() > before;
}

std::pair<double, std::vector<double>> RestrictedGame::solve() {
  optimise(problem(), glp_simplex);
  std::vector<double> prior(cells_);
  for (int i = 0; i < cells_; ++i)
    prior[i] = -(glp_get_row_dual(problem(), i + 1) + glp_get_row_dual(problem(), cells_ - i)) / 2;
  return {glp_get_obj_val(problem()), prior};
}

SearchSolution RestrictedGame::solve_exactly() {
  optimise(problem(), glp_exact);
  std::vector<SearchTree> used;
  for (int j = 0; j < std::ssize(trees_); ++j) {
    if (glp_get_col_stat(problem(), j + 2) == GLP_BS) used.push_back(trees_[j]);
  }
  std::vector<int> tight;
  for (int i = 0; i < cells_; ++i) {
    if (glp_get_row_stat(problem(), i + 1) != GLP_BS) tight.push_back(i);
  }
  const std::size_t size = used.size();
  if (tight.size() != size) throw std::logic_error("the basis of the search game is not square");
  std::vector by_cell(size, std::vector<Rational>(size));
  auto by_tree = by_cell;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) by_cell[i][j] = by_tree[j][i] = used[j][tight[i]];
  }
  const auto weights = equalising_weights(by_cell);
  const auto masses = equalising_weights(by_tree);
  SearchSolution solution = {weights.back(), {}, std::vector<Rational>(cells_)};
  for (std::size_t k = 0; k < size; ++k) {
    solution.player.emplace_back(weights[k], used[k]);
    solution.prior[tight[k]] += masses[k] / 2;
    solution.prior[cells_ - 1 - tight[k]] += masses[k] / 2;
  }
  return solution;
}

}  // namespace brokerage
