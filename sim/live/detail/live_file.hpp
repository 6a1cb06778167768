// A live broker that lasts from day to day, in an SQLite file.
#pragma once

#include <brokerage/sim/live/detail/live_format.hpp>
#include <brokerage/sim/live/detail/steps.hpp>

namespace brokerage {

/// The file is the ledger, and opening it plays the rounds again. Several processes may have it open, and none holds a
/// lock while it plays the history. Whatever throws has changed nothing in the file.
class LiveFile {
 public:
  /// Which price a caller has been given. It no longer stands once the round is recorded, or any is undone.
  struct Standing {
    Count round;
    Count revisions;

    bool operator==(const Standing&) const = default;
  };

  /// Makes a new file of the ledger, whose broker parse_broker() must know.
  static LiveFile start(const std::filesystem::path& path, std::unique_ptr<LiveLedger> ledger, const Heed& heed = {});

  explicit LiveFile(const std::filesystem::path& path, Heed heed = {});

  /// Takes in what other processes have recorded or undone. It must also follow any call that has thrown.
  void refresh();

  /// Whether the file has lost something that this object has, by an undo or a backup. It takes nothing in.
  bool is_revised();

  /// As of the last call. It is replaced by a revision.
  [[nodiscard]] LiveLedger& ledger() const { return *ledger_; }
  [[nodiscard]] Standing standing() const { return {ledger_->round(), revisions_}; }

  /// Records the features of the round to come, which `round` must name if it is given, and their price. If that
  /// round has the same features already, it records nothing and returns false.
  bool see(std::span<const double> features, std::optional<Count> round = {});

  /// Records the step, and the next price unless that awaits features. It returns false for a retry, which adds
  /// nothing. It is refused if it answers a price that no longer stands.
  bool step(const LiveStep& step, std::optional<Standing> answered = {});

  /// By the rule of first_undone().
  std::optional<Undone> undo(std::optional<Count> round = {});

  /// How many rounds the broker had ignored before the last step().
  [[nodiscard]] Count ignored_before() const { return ignored_before_; }

  /// A notice if this version would have posted other prices than the recorded ones.
  [[nodiscard]] std::optional<std::string> difference() const;

 private:
  LiveFile(const std::filesystem::path& path, std::unique_ptr<LiveLedger> ledger, Heed heed);

  [[nodiscard]] Statement read_lock();
  bool has_lost_rounds();
  void take_in(const FiledRounds& filed);
  void catch_up(std::optional<Transaction>& transaction);
  void write_from(Count first, const Transaction& transaction);

  LiveLedger::Pause pause_;
  Database database_;
  FiledSettings settings_;
  std::unique_ptr<LiveLedger> ledger_;
  bool is_sound_ = false;  ///< Whether the ledger holds just what is known of the file, as a failed call may undo.
  Count revisions_ = 0;
  Count ignored_before_ = 0;

  // What is known of the file.
  Count round_ = 1;
  Count checksums_ = 0;           ///< Of the rounds before that one.
  std::vector<double> features_;  ///< Of that one.
  std::string stamp_;             ///< When it last had all that.
};

}  // namespace brokerage
