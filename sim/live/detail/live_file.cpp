#include <cerrno>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <brokerage/sim/live/detail/live_file.hpp>
#include <brokerage/sim/output/manifest.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

void create_empty_file(const std::filesystem::path& path) {
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) {
    throw InputError(
        errno == EEXIST
            ? fmt::format("{} exists already; a broker starts in a new file", quote(path.string()))
            : fmt::format("cannot write {}: {}", quote(path.string()), std::generic_category().message(errno)));
  }
  ::close(descriptor);
}

LiveLedger::Pause pause_of(const Heed& heed) {
  return [=] {
    if (heed) heed(false);
  };
}

}  // namespace

LiveFile LiveFile::start(const std::filesystem::path& path, std::unique_ptr<LiveLedger> ledger, const Heed& heed) {
  create_empty_file(path);
  try {
    return {path, std::move(ledger), heed};
  } catch (...) {
    ::unlink(path.c_str());
    throw;
  }
}

LiveFile::LiveFile(const std::filesystem::path& path, std::unique_ptr<LiveLedger> ledger, Heed heed)
    : pause_(pause_of(heed)), database_(path, std::move(heed)), ledger_(std::move(ledger)) {
  const Transaction transaction(database_);
  settings_ = write_settings(database_, *ledger_);
  write_from(1, transaction);
}

LiveFile::LiveFile(const std::filesystem::path& path, Heed heed)
    : pause_(pause_of(heed)), database_(path, std::move(heed)), settings_(read_settings(database_)) {
  refresh();
}

// While the statement has a row, no other process can commit.
Statement LiveFile::read_lock() {
  if (database_.has_moved()) database_.reject_as_replaced();
  if (database_.stamp() != stamp_) database_.forget_pages();
  Statement checksum(database_, "SELECT value FROM settings WHERE name = 'checksum'");
  if (!checksum.next() || checksum.whole(0) != settings_.checksum) database_.reject_as_replaced();
  return checksum;
}

bool LiveFile::has_lost_rounds() {
  std::string stamp = database_.stamp();
  if (stamp == stamp_) return false;
  if (checksums_before(round_, database_) != checksums_) return true;
  if (!features_.empty()) {
    const FiledRounds later = read_rounds(database_, settings_, round_);
    if (features_ != (later.finished.empty() ? later.next_features : later.finished.front().features)) return true;
  }
  stamp_ = std::move(stamp);
  return false;
}

bool LiveFile::is_revised() {
  const Statement lock = read_lock();
  return has_lost_rounds();
}

void LiveFile::refresh() {
  const FiledRounds filed = [&] {
    const Statement lock = read_lock();
    const bool is_lost = has_lost_rounds();
    if (is_lost || !is_sound_) {
      is_sound_ = false;
      revisions_ += static_cast<Count>(is_lost);
      ledger_ = std::make_unique<LiveLedger>(parse_broker(settings_.broker), settings_.live);
      std::tie(round_, checksums_, features_) = std::tuple(1, 0, std::vector<double>());
    }
    return read_rounds(database_, settings_, round_);
  }();
  take_in(filed);
}

// What is known of the file is noted first, so that an interrupted fold cannot hide a later undo.
void LiveFile::take_in(const FiledRounds& filed) {
  is_sound_ = false;
  round_ += std::ssize(filed.finished);
  checksums_ += filed.checksums;
  features_ = filed.next_features;
  ledger_->take(filed.finished, pause_);
  if (!features_.empty()) ledger_->see(features_);
  if (filed.next_price) ledger_->let_stand(*filed.next_price);
  is_sound_ = true;
}

// Under the lock it plays only the steps that have come since, and never the whole history.
void LiveFile::catch_up(std::optional<Transaction>& transaction) {
  if (!is_sound_) refresh();
  for (transaction.emplace(database_); is_revised(); transaction.emplace(database_)) {
    transaction.reset();
    refresh();
  }
  refresh();
}

void LiveFile::write_from(Count first, const Transaction& transaction) {
  const Count earlier = first < round_ ? checksums_before(first, database_) : checksums_;
  const Count later = write_rounds_from(first, database_, settings_, *ledger_);
  transaction.commit();
  round_ = ledger_->round();
  checksums_ = earlier + later;
  const auto features = ledger_->features_of(round_);
  features_.assign(features.begin(), features.end());
  stamp_ = database_.stamp();
  is_sound_ = true;
}

bool LiveFile::see(std::span<const double> features, std::optional<Count> round) {
  std::optional<Transaction> transaction;
  catch_up(transaction);
  if (round && *round != round_)
    throw InputError(fmt::format("--round is {}, but the round to come is {}", *round, round_));
  const bool is_new = ledger_->awaits_features();
  ledger_->see(features);
  if (!is_new) return false;
  is_sound_ = false;
  write_from(round_, transaction.value());
  return true;
}

bool LiveFile::step(const LiveStep& step, std::optional<Standing> answered) {
  std::optional<Transaction> transaction;
  catch_up(transaction);
  if (answered && answered->revisions != revisions_) {
    throw InputError(
        fmt::format("since that price was given, rounds of {} have been undone, or a backup has replaced "
                    "them; ask for the price of round {}",
                    database_.name(), round_));
  }
  if (answered && answered->round != round_ && !step.first) {
    throw InputError(
        fmt::format("round {} of {} has been recorded by someone else meanwhile; ask for the price of round {}",
                    answered->round, database_.name(), round_));
  }
  ignored_before_ = ledger_->ignored();
  const std::vector<LiveRound> rounds = new_rounds_of(*ledger_, step);
  if (rounds.empty()) return false;
  is_sound_ = false;
  ledger_->take(rounds, pause_);
  write_from(round_, transaction.value());
  return true;
}

// The earlier broker is played without the lock. If the file changes meanwhile, it all starts again.
std::optional<Undone> LiveFile::undo(std::optional<Count> round) {
  for (;;) {
    refresh();
    const auto first = first_undone(*ledger_, round);
    if (!first) return std::nullopt;
    const auto known = std::tuple(standing(), features_);
    std::unique_ptr<LiveLedger> earlier = ledger_->before(*first, pause_);
    std::optional<Transaction> transaction;
    catch_up(transaction);
    if (known != std::tuple(standing(), features_)) continue;
    Undone undone = undone_from(*ledger_, *first);
    is_sound_ = false;
    ledger_ = std::move(earlier);
    write_from(*first, transaction.value());
    return undone;
  }
}

std::optional<std::string> LiveFile::difference() const {
  const auto& found = ledger_->difference();
  if (!found) return std::nullopt;
  return fmt::format(
      "{} has the price {} in round {}, where brokerage {} would have posted {} ({} started the file); the "
      "history is kept, and the broker goes on from the recorded prices",
      database_.name(), found->recorded, found->round, version(), found->posted, printable(settings_.version));
}

}  // namespace brokerage
