#pragma once

#include "idisp/base/time.hpp"
#include "idisp/driver/driver.hpp"
#include "support.hpp"

namespace idisp::test {

/// What a generated driver is told to do. It is then compiled with tests/driver/player.c, and run.
class DriverScript {
public:
    struct Output {
        Duration at{};
        Bytes bytes;
    };

    /// What the driver did up to the end of one `wait`.
    struct Step {
        std::vector<Output> outputs;
        Words events; ///< The name and the number of each.
        int unknown_touches = 0;

        [[nodiscard]] Bytes all_bytes() const;
    };

    explicit DriverScript(driver::Driver driver);

    void set_text(const std::string& name, std::string_view text);
    /// Returns the same number as a text.
    std::string set_number(const std::string& name, std::int32_t value, int decimals);
    void set_interval(Duration interval);
    void receive(ByteView bytes);
    /// Returns the index of its `Step` in what `play` returns.
    std::size_t wait(Duration time = {}, Duration in_steps_of = 500ms);

    [[nodiscard]] std::vector<Step> play() const;

private:
    [[nodiscard]] std::size_t number_of_name(const std::string& name) const;

    driver::Driver driver_;
    Words names_;
    std::string lines_;
    std::size_t steps_ = 0;
};

/// An event as `Step::events` has it.
std::string event_text(const std::string& name, double number);
/// Numbers that are round, half-way or at a limit are more likely than others.
std::pair<std::int32_t, int> random_number(Random& random);

} // namespace idisp::test
