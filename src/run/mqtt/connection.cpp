#include "idisp/run/mqtt/connection.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/shared_library.hpp"
#include "idisp/os/tcp.hpp"
#include "idisp/panel/topic.hpp"

#include <mosquitto.h>
#include <mqtt_protocol.h>

namespace idisp::mqtt {
namespace {

constexpr int keep_alive_seconds = 10;
constexpr Duration time_to_accept = 60s;
constexpr int at_most_once = 0;
/// The broker holds back larger messages. Up to this size, we learn that a topic has a payload that is too large.
constexpr std::uint32_t largest_packet = 16 << 20;
constexpr std::size_t most_topics_heard = 100'000;

struct Mosquitto {
    os::SharedLibrary library{"libmosquitto", "1", "--mqtt"};
    IDISP_FUNCTION_OF(library, mosquitto_lib_init);
    IDISP_FUNCTION_OF(library, mosquitto_new);
    IDISP_FUNCTION_OF(library, mosquitto_destroy);
    IDISP_FUNCTION_OF(library, mosquitto_connect_callback_set);
    IDISP_FUNCTION_OF(library, mosquitto_log_callback_set);
    IDISP_FUNCTION_OF(library, mosquitto_message_callback_set);
    IDISP_FUNCTION_OF(library, mosquitto_subscribe_callback_set);
    IDISP_FUNCTION_OF(library, mosquitto_username_pw_set);
    IDISP_FUNCTION_OF(library, mosquitto_tls_set);
    IDISP_FUNCTION_OF(library, mosquitto_int_option);
    IDISP_FUNCTION_OF(library, mosquitto_property_add_int32);
    IDISP_FUNCTION_OF(library, mosquitto_property_free_all);
    IDISP_FUNCTION_OF(library, mosquitto_connect_bind_v5);
    IDISP_FUNCTION_OF(library, mosquitto_disconnect);
    IDISP_FUNCTION_OF(library, mosquitto_connack_string);
    IDISP_FUNCTION_OF(library, mosquitto_reason_string);
    IDISP_FUNCTION_OF(library, mosquitto_strerror);
    IDISP_FUNCTION_OF(library, mosquitto_socket);
    IDISP_FUNCTION_OF(library, mosquitto_loop_read);
    IDISP_FUNCTION_OF(library, mosquitto_loop_write);
    IDISP_FUNCTION_OF(library, mosquitto_loop_misc);
    IDISP_FUNCTION_OF(library, mosquitto_want_write);
    IDISP_FUNCTION_OF(library, mosquitto_subscribe_v5);
    IDISP_FUNCTION_OF(library, mosquitto_unsubscribe);
    IDISP_FUNCTION_OF(library, mosquitto_publish);
    IDISP_FUNCTION_OF(library, mosquitto_will_set);

    Mosquitto() { mosquitto_lib_init(); }
};

const Mosquitto& lib() {
    static const Mosquitto loaded;
    return loaded;
}

Connection& connection_in(void* user_data) {
    return *static_cast<Connection*>(user_data);
}

Error refusal(const Access& access, int answer) {
    const bool is_about_the_user = answer == CONNACK_REFUSED_BAD_USERNAME_PASSWORD ||
                                   answer == CONNACK_REFUSED_NOT_AUTHORIZED ||
                                   answer == MQTT_RC_BAD_USERNAME_OR_PASSWORD || answer == MQTT_RC_NOT_AUTHORIZED;
    const auto words_for =
        answer < MQTT_RC_UNSPECIFIED ? lib().mosquitto_connack_string : lib().mosquitto_reason_string;
    if (!is_about_the_user)
        return {Status::port, format_text("{} says: {}", access.name(), words_for(answer))};
    if (access.user.empty())
        return bad_input(access.name() + " refuses clients without a user name",
                         "name one, as in mqtt://USER@HOST, and put the password in IDISP_MQTT_PASSWORD");
    return bad_input(format_text("{} refuses the user name or the password of {}", access.name(), access.user),
                     "check the name, and IDISP_MQTT_PASSWORD or the file of --mqtt-password-file");
}

} // namespace

void load_library() {
    lib();
}

std::unique_ptr<Connection> Connection::open(const Access& access, const std::atomic<bool>& is_cancelled) {
    auto connection = std::make_unique<Connection>(access, Version::mqtt_5);
    try {
        connection->await_acceptance(access, is_cancelled);
    } catch (const Error& error) { // an older broker refuses the version, or just hangs up
        if (error.status() != Status::port || is_cancelled)
            throw;
        connection = std::make_unique<Connection>(access, Version::mqtt_3_1_1);
        connection->await_acceptance(access, is_cancelled);
    }
    return connection;
}

Connection::Connection(const Access& access, Version version)
    : name_(access.name()), status_topic_(access.status_topic), version_(version),
      client_(lib().mosquitto_new(access.client_id.c_str(), true, this), lib().mosquitto_destroy) {
    if (!client_)
        throw Error(Status::port, format_text("cannot connect to {}: {}", name_, os::last_error()));
    set_callbacks();
    set_credentials(access);
    if (!status_topic_.empty())
        check(lib().mosquitto_will_set(client_.get(), status_topic_.c_str(), count_of(offline), offline.data(),
                                       at_most_once, true));
    mosquitto_property* properties = nullptr;
    if (version == Version::mqtt_5) {
        check(lib().mosquitto_int_option(client_.get(), MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5));
        check(lib().mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE, largest_packet));
    }
    const int result = lib().mosquitto_connect_bind_v5(client_.get(), access.host.c_str(), access.port,
                                                       keep_alive_seconds, nullptr, properties);
    lib().mosquitto_property_free_all(&properties);
    check(result);
    os::make_prompt(handle());
}

/// The library's keep-alive clock has been running since before the host was looked up. So this never lets the library
/// look at that clock, or it would drop a connection that has merely been slow. Reading also works the TLS handshake.
void Connection::await_acceptance(const Access& access, const std::atomic<bool>& is_cancelled) {
    const Time deadline = os::now() + time_to_accept;
    while (!answer_) {
        if (is_cancelled || os::now() > deadline)
            throw Error(Status::port, name_ + " does not answer");
        check(lib().mosquitto_loop_write(client_.get(), 1));
        os::wait_for(handle(), os::Interest::readable, os::now() + 50ms);
        const int result = lib().mosquitto_loop_read(client_.get(), 1);
        if (answer_.value_or(0) != 0)
            throw refusal(access, answer_.value_or(0));
        check(result);
    }
}

Connection::~Connection() {
    if (answer_ == 0)
        publish_status(false);
    lib().mosquitto_disconnect(client_.get());
}

void Connection::set_callbacks() {
    lib().mosquitto_connect_callback_set(client_.get(),
                                         [](mosquitto*, void* self, int code) { connection_in(self).answer_ = code; });
    lib().mosquitto_log_callback_set(client_.get(), [](mosquitto*, void* self, int level, const char* text) {
        if (level == MOSQ_LOG_ERR)
            connection_in(self).logged_errors_ += text;
    });
    lib().mosquitto_subscribe_callback_set(
        client_.get(), [](mosquitto*, void* self, int request, int count, const int* codes) {
            Connection& connection = connection_in(self);
            const std::string& filter = connection.subscribing_[request];
            if (count > 0 && *codes >= MQTT_RC_UNSPECIFIED)
                connection.inbox_.refused.push_back(filter);
            connection.expect_retained(filter); // messages of an earlier subscription may have come meanwhile
            connection.subscribing_.erase(request);
        });
    lib().mosquitto_message_callback_set(client_.get(), [](mosquitto*, void* self, const mosquitto_message* message) {
        connection_in(self).take(*message);
    });
}

/// In MQTT 3.1.1, only a message that the broker had stored has the retain flag. With our subscriptions in MQTT 5, so
/// has one that it is storing now, and the stored one is the first of its topic.
void Connection::take(const mosquitto_message& message) {
    const std::string_view payload(static_cast<const char*>(message.payload),
                                   static_cast<std::size_t>(message.payloadlen));
    panel::Line line{.target = message.topic, .text = "", .kind = panel::Line::Kind::message, .connection = id_};
    line.is_too_large = payload.size() > panel::longest_line;
    if (!line.is_too_large)
        line.text = payload;
    if (topics_heard_.size() >= most_topics_heard)
        topics_heard_.clear();
    const bool is_first = topics_heard_.insert(line.target).second;
    line.is_retained = message.retain;
    line.is_replayed = message.retain && (is_first || version_ == Version::mqtt_3_1_1);
    inbox_.messages.push_back(std::move(line));
}

void Connection::expect_retained(const std::string& filter) {
    std::erase_if(topics_heard_, [&](const std::string& topic) { return panel::matches(filter, topic); });
}

void Connection::set_credentials(const Access& access) {
    if (!access.user.empty()) {
        const char* password = access.password ? access.password->c_str() : nullptr;
        check(lib().mosquitto_username_pw_set(client_.get(), access.user.c_str(), password));
    }
    if (access.authority)
        check(lib().mosquitto_tls_set(client_.get(), access.authority->c_str(), nullptr, nullptr, nullptr, nullptr));
    else if (access.uses_tls)
        check(lib().mosquitto_int_option(client_.get(), MOSQ_OPT_TLS_USE_OS_CERTS, 1));
}

/// Throws unless `result` is a success. The library has one code for all that can go wrong with TLS, so we look in its
/// log to see whether the certificate was wrong.
void Connection::check(int result) const {
    if (result == MOSQ_ERR_SUCCESS)
        return;
    if (result == MOSQ_ERR_KEEPALIVE) // some versions of the library have no text for this code
        throw Error(Status::port, name_ + " does not answer");
    std::string cause = lower_case(lib().mosquitto_strerror(result));
    if (cause.ends_with('.'))
        cause.pop_back();
    if (contains(logged_errors_, "host name verification"))
        throw bad_input(format_text("the certificate of {} is for another host", name_),
                        "call the broker by the name that is in its certificate");
    if (contains(logged_errors_, "certificate verify failed"))
        throw bad_input(format_text("the certificate of {} cannot be trusted", name_),
                        "give the certificate of its authority with --mqtt-ca, and check this computer's clock");
    throw Error(Status::port, format_text("no connection to {}: {}", name_, cause));
}

os::Handle Connection::handle() const {
    return static_cast<os::Handle>(lib().mosquitto_socket(client_.get()));
}

void Connection::subscribe(const std::string& filter) {
    int request = 0;
    lib().mosquitto_subscribe_v5(client_.get(), &request, filter.c_str(), at_most_once,
                                 MQTT_SUB_OPT_RETAIN_AS_PUBLISHED, nullptr);
    subscribing_[request] = filter;
    expect_retained(filter);
}

void Connection::unsubscribe(const std::string& filter) {
    lib().mosquitto_unsubscribe(client_.get(), nullptr, filter.c_str());
}

bool Connection::publish(const std::string& topic, const std::string& payload) {
    return lib().mosquitto_publish(client_.get(), nullptr, topic.c_str(), count_of(payload), payload.data(),
                                   at_most_once, false) == MOSQ_ERR_SUCCESS;
}

void Connection::publish_status(bool is_online) {
    const std::string_view status = is_online ? online : offline;
    if (!status_topic_.empty())
        lib().mosquitto_publish(client_.get(), nullptr, status_topic_.c_str(), count_of(status), status.data(),
                                at_most_once, true);
}

Connection::Inbox Connection::serve(bool may_read) {
    check(lib().mosquitto_loop_misc(client_.get()));
    if (lib().mosquitto_want_write(client_.get()))
        check(lib().mosquitto_loop_write(client_.get(), 1));
    if (handle() == os::Handle::none)
        check(MOSQ_ERR_CONN_LOST);
    if (may_read && os::wait_for(handle(), os::Interest::readable, {}))
        check(lib().mosquitto_loop_read(client_.get(), 1));
    return std::exchange(inbox_, {});
}

void Connection::watch(os::Waiter& waiter, bool may_read, Time now) const {
    if (may_read)
        waiter.watch(handle());
    if (lib().mosquitto_want_write(client_.get()))
        waiter.watch(handle(), os::Interest::writable);
    waiter.wake_at(now + 1s); // the library sends its pings only when it is called
}

} // namespace idisp::mqtt
