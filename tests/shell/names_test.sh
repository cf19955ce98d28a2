#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"

fits_the_schema() {
    grep -v '^ *//' "$1" >plain.json
    /usr/bin/python3 -m jsonschema -i plain.json "$root/docs/names.schema.json"
}

test_a_new_file_is_right_and_a_wrong_one_is_explained() {
    for protocol in topway winstar; do
        idisp config init -q --protocol $protocol $protocol >/dev/null
        same "$(idisp config check --strict --json - <$protocol/names.json | json 'd["protocol"]')" $protocol
        fits_the_schema $protocol/names.json
    done
    sed 's/"decimals"/"decimal"/' topway/names.json >wrong.json
    expect 2 idisp config check wrong.json
    has err wrong.json:6:
    has err 'did you mean "decimals"?'
    expect 1 fits_the_schema wrong.json
    IDISP_PROTOCOL=topway idisp config init -q >/dev/null
    IDISP_PROTOCOL=topway idisp config check -q layout.json
}

test_the_file_gives_the_code_page_and_a_number_follows_a_pipe() {
    echo '{"protocol": "topway", "codepage": 1251, "targets": {"t": {"text": 0}, "v": {"value": "0x080000", "decimals": 1}}}' >n.json
    same "$(idisp send text t Ж --layout n.json --dry-run)" "AA 42 00 00 00 00 C6 00 CC 33 C3 3C"
    same "$(idisp send text t Ж --layout n.json --dry-run --codepage 866)" "AA 42 00 00 00 00 86 00 CC 33 C3 3C"
    simulator s --protocol topway
    seq 3 | idisp send text v - --layout n.json
    same "$(idisp report value v --layout n.json)" 3
    idisp send value v 2.25 --layout n.json
    same "$(idisp report value v --layout n.json --json | json '[d["value"], d["scaled"]]')" "[23, 2.3]"
    expect 2 idisp send value v 4000 --layout n.json
}

run_tests
