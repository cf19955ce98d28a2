#pragma once

#include "idisp/protocols/nextion/sim/components.hpp"

namespace idisp::sim::nextion {

/// Carries out the instructions that concern only variables, and not the port.
class Interpreter {
public:
    /// Adds the instruction's own reply, if it has one, to `output`.
    Result carry_out(const std::string& instruction, Bytes& output);
    /// Whether a sleeping display hears the instruction.
    static bool works_in_sleep(std::string_view instruction);
    void restart();

    Components components;
    /// Such as "dim", "sleep" and "bkcmd".
    std::map<std::string, std::int32_t> settings = usual_settings();

private:
    static std::map<std::string, std::int32_t> usual_settings();
    Result assign(const std::string& target, const std::string& source);
    Result evaluate(const std::string& word, Content& content) const;
    Result get(const std::string& word, Bytes& output) const;
    Result print(const std::string& word, std::size_t length, Bytes& output) const;
    Result draw(const std::string& verb, const Words& parameters);
};

/// With the three FF that end it.
Bytes ended(Bytes frame);

} // namespace idisp::sim::nextion
