// A live broker that lasts from day to day, in an SQLite file. docs/live.md describes the format.
#pragma once

#include <functional>

#include <brokerage/sim/live/detail/database.hpp>
#include <brokerage/sim/live/detail/feedback.hpp>

namespace brokerage {

constexpr Count live_file_format = 1;

/// The file holds the settings, and each round's features, price and feedback. Opening it plays the rounds again.
/// Several processes may have it open. Whatever throws has changed nothing in the file.
class LiveFile {
 public:
  /// Makes a new file, for a broker that parse_broker() knows.
  static LiveFile start(const std::filesystem::path& path, std::string_view broker, const LiveSettings& settings,
                        const Heed& heed = {});

  explicit LiveFile(const std::filesystem::path& path, Heed heed = {});

  /// Takes in the rounds that other processes have recorded. It must also follow any call that has thrown.
  /// It is refused if the file no longer has the rounds that this object has.
  void refresh();

  /// Records the features of the round to come, which `round` must name if it is given, and their price. If that
  /// round has the same features already, it records nothing and returns false.
  bool see(std::span<const double> features, std::optional<Count> round = {});

  /// Throws unless they are the features of the price() that this object has.
  void confirm(std::span<const double> features);

  /// Records the feedback of the round to come, and the next price unless it awaits features. If `round` names an
  /// earlier one that had the same feedback, it records nothing and returns false.
  bool step(const LiveFeedback& feedback, std::optional<Count> round = {});

  /// The same for the price of the round `asked`. It is refused if another process has recorded that round.
  void answer(const LiveFeedback& feedback, Count asked);

  /// The round to come, and the price that the file has for it. That throws while the broker awaits features.
  [[nodiscard]] Count round() const { return broker_.round(); }
  double price() { return price_ ? *price_ : broker_.post(); }
  bool is_probe() { return !difference_ && broker_.is_probe(); }
  Rational exact_price();

  [[nodiscard]] const LiveBroker& broker() const { return broker_; }

  /// A notice if this version would have posted other prices than the recorded ones.
  [[nodiscard]] const std::optional<std::string>& difference() const { return difference_; }

  /// Answers to other prices would mislead a 2-bit broker, so this throws for one that has a difference().
  void require_playable() const;

  /// Calls back with each finished round, as it was recorded. A bit is given as 0 or 1.
  void trace(const std::function<void(Count round, double price, Valuations feedback)>& each) const;

 private:
  struct Settings {
    std::string broker;
    LiveSettings live;
    std::string version;  ///< Of the program that started the file.
    Count checksum;
  };

  static Settings settings_in(const Database& database);
  void require_same_history();
  void forget_unrecorded();
  void take_in(double price, std::string_view features, std::optional<Valuations> feedback);
  void record(const LiveFeedback& feedback, const Transaction& transaction);

  Database database_;
  Settings settings_;
  LiveBroker broker_;
  Count recorded_round_ = 1;  ///< The broker is ahead of it after a failed write.
  Count checksums_ = 0;       ///< The sum of those of the rounds before that one.
  std::string stamp_;         ///< The file's, when it last had those rounds.
  std::optional<double> price_;
  std::optional<std::string> difference_;
};

}  // namespace brokerage
