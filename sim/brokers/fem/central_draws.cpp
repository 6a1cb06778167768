#include <algorithm>
#include <bit>
#include <cmath>

#include <brokerage/sim/brokers/fem/central_draws.hpp>
#include <brokerage/sim/brokers/fem/first_bits.hpp>
#include <brokerage/theory/messages/stop.hpp>

namespace brokerage {
namespace {

constexpr std::uint64_t lead_count = std::uint64_t{1} << Draws::lead_bits;
constexpr Count block_rounds = 8;

std::uint64_t lead_of(double draw) { return static_cast<std::uint64_t>(draw * lead_count); }

/// moves[i][sides] is how many places the median moves in i + 1 rounds, if bit j of `sides` is set when draw j is above
/// it.
constexpr auto moves = [] {
  std::array<std::array<std::int8_t, 256>, 4> table{};
  for (unsigned sides = 0; sides < 256; ++sides) {
    for (int rounds = 1; rounds <= 4; ++rounds)
      table.at(rounds - 1).at(sides) = static_cast<std::int8_t>(std::popcount(sides % (1U << 2 * rounds)) - rounds);
  }
  return table;
}();

}  // namespace

CentralDraws::CentralDraws(RunKey key, Loss loss, Widths widths)
    : draws_(key), loss_(std::move(loss)), widths_(widths), band_{draws_[0], draws_[1]} {
  cut_core();
}

double CentralDraws::play(Count rounds) {
  double total = 0;
  for (const Count end = rounds_ + rounds; rounds_ < end;) {
    if (rounds_ % block_rounds == 0) total += skim(end);
    total += play_singly_to(std::min(end, (rounds_ / block_rounds + 1) * block_rounds));
  }
  return total;
}

// The band is centred on 1/2, so a draw that misses it is above it if its first bit is set.
double CentralDraws::skim(Count end) {
  using Leads [[gnu::vector_size(16)]] = std::uint16_t;
  using Words [[gnu::vector_size(16)]] = std::uint64_t;
  if (leads_ == lead_count || std::ssize(losses_) <= 2 * block_rounds) return 0;
  const auto shift = static_cast<std::uint16_t>(lead_count / 2 - first_lead_);  // The band then starts at -2^15.
  const auto band_end = static_cast<std::int16_t>(leads_ - lead_count / 2);
  const auto hits = [&](EightLeads leads) {
    return std::bit_cast<EightLeads>(std::bit_cast<Leads>(leads) + shift) < band_end;
  };
  const double* const lowest = losses_.data() + block_rounds;
  const double* const highest = &losses_.back() - block_rounds;
  const double* loss = &losses_[position_];
  std::array<double, 4> totals = {};
  const auto play_four_rounds = [&](std::size_t sides) {
    totals[0] += *loss;
    totals[1] += loss[moves[0][sides]];
    totals[2] += loss[moves[1][sides]];
    totals[3] += loss[moves[2][sides]];
    loss += moves[3][sides];
  };
  const auto words = draws_.leads_from_block(rounds_ / block_rounds);
  const std::uint64_t* const stop = words.data() + std::min(std::ssize(words), (end - rounds_) / block_rounds * 4);
  const std::uint64_t* next = words.data();
  for (; next < stop && lowest <= loss && loss <= highest; next += 4) {
    const auto early = std::bit_cast<EightLeads>(Words{next[0], next[1]});
    const auto late = std::bit_cast<EightLeads>(Words{next[2], next[3]});
    if (first_bits(hits(early), hits(late)) != 0) break;
    const unsigned sides = first_bits(early, late);
    play_four_rounds(sides % 256);
    play_four_rounds(sides / 256);
  }
  const Count played = 2 * (next - words.data());
  const Count position = loss - losses_.data();
  below_band_ += played - (position - position_);
  rounds_ += played;
  position_ = position;
  return totals[0] + totals[1] + totals[2] + totals[3];
}

double CentralDraws::play_singly_to(Count end) {
  double total = 0;
  while (rounds_ < end) {
    total += losses_[position_];
    const std::uint64_t both = draws_.leads_of_round(rounds_++);
    const std::uint64_t first = both % lead_count;
    const std::uint64_t second = both / lead_count;
    const Count below = static_cast<Count>(first < first_lead_) + static_cast<Count>(second < first_lead_);
    below_band_ += below;
    position_ += 1 - below;
    if (first - first_lead_ < leads_) take(first, 2 * rounds_ - 2);
    if (second - first_lead_ < leads_) take(second, 2 * rounds_ - 1);
    if (position_ < 0 || position_ >= std::ssize(losses_) || std::ssize(core_) > core_limit_) cut_core();
  }
  return total;
}

void CentralDraws::take(std::uint64_t lead, Count index) {
  const double draw = band_.emplace_back(draws_.with_lead(lead, index));
  if (draw < core_low_) {
    --position_;
  } else if (draw <= core_high_) {
    insert_into_core(draw);
  }
}

void CentralDraws::insert_into_core(double draw) {
  const auto at = std::upper_bound(core_.begin(), core_.end(), draw) - core_.begin();
  core_.insert(core_.begin() + at, draw);
  losses_.insert(losses_.begin() + std::min(at, std::ssize(losses_)), 0);
  if (at > 0) losses_[at - 1] = loss_(core_[at - 1], draw);
  if (at < std::ssize(losses_)) losses_[at] = loss_(draw, core_[at + 1]);
}

/// How many leads on each side of 1/2 the band should cover now.
Count CentralDraws::reach() const {
  const double deviation = 1 / std::sqrt(8 * static_cast<double>(rounds_));
  return static_cast<Count>(std::min(0.5, widths_.band * deviation) * lead_count - 0.5) + 1;
}

void CentralDraws::narrow_band() {
  leads_ = 2 * reach();
  first_lead_ = (lead_count - leads_) / 2;
  std::erase_if(band_, [&](double draw) {
    below_band_ += static_cast<Count>(lead_of(draw) < first_lead_);
    return lead_of(draw) - first_lead_ >= leads_;
  });
}

void CentralDraws::regenerate_band() {
  ++regenerations_;
  widths_.band *= 2;
  band_.clear();
  narrow_band();
  below_band_ = 0;
  for (Count index = 0; index < 2 * rounds_; ++index) {
    if (index % (1 << 20) == 0) stop_if_asked();
    const std::uint64_t lead = draws_.lead(index);
    below_band_ += static_cast<Count>(lead < first_lead_);
    if (lead - first_lead_ < leads_) band_.push_back(draws_.with_lead(lead, index));
  }
}

void CentralDraws::cut_core() {
  narrow_band();
  const auto rank = [&] { return rounds_ - 1 - below_band_; };
  while (rank() < 0 || rank() + 1 >= std::ssize(band_)) regenerate_band();

  // The median takes about side^2 rounds to cross a side, and an insertion moves about `side` draws.
  const Count side = widths_.core + static_cast<Count>(std::sqrt(static_cast<double>(rounds_)) / 3);
  const auto from = band_.begin() + std::max<Count>(0, rank() - side);
  const auto to = band_.begin() + std::min<Count>(std::ssize(band_), rank() + 2 + side);
  std::nth_element(band_.begin(), from, band_.end());
  std::nth_element(from, to, band_.end());
  std::sort(from, to);
  core_.assign(from, to);
  core_low_ = from == band_.begin() ? 0 : core_.front();
  core_high_ = to == band_.end() ? 1 : core_.back();
  core_limit_ = 4 * side + 4;
  position_ = rank() - (from - band_.begin());
  losses_.resize(core_.size() - 1);
  for (std::size_t i = 0; i < losses_.size(); ++i) losses_[i] = loss_(core_[i], core_[i + 1]);
}

}  // namespace brokerage
