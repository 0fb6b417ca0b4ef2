-- Dissects the bunches and commands of TiCkS boards. See docs/bench.md.
--   wireshark -X lua_script:ticks.lua capture.pcap
-- It uses arithmetic for bits, which every version of Lua in Wireshark has.

local DATA_PORT, COMMAND_PORT = 55000, 55010
local TRIGGER_BYTES, TAILER_BYTES, MAX_TRIGGERS, COMMAND_BYTES = 12, 20, 25, 8
local TICKS_PER_SECOND = 125000000
local KNOWN_FORMAT = 0x06

local ticks = Proto("ticks", "TiCkS time stamps")

local fields = {}
local function define(kind, name, label, ...)
  fields[name] = ProtoField[kind]("ticks." .. name, label, ...)
end
-- A trigger's fields have the names of the columns of `ticks decode`.
define("uint32", "tai_seconds", "TAI second")
define("uint32", "nanoseconds", "Nanoseconds")
define("bool", "second_uncertain", "Second may be short by a multiple of 4")
define("bool", "time_valid", "Time valid")
define("bool", "busy", "Busy")
define("uint32", "readout_counter", "Read-out counter")
define("uint32", "busy_counter", "Busy counter")
define("uint16", "pps_counter", "PPS counter")
define("uint32", "clock_counter", "Clock counter")
define("uint16", "spi", "SPI word", base.HEX)
define("string", "trigger_class", "Class")
define("uint32", "bunch_counter", "Bunch counter")
define("uint8", "triggers", "Triggers")
define("uint32", "tailer.readout_counter", "Read-out counter")
define("uint32", "tailer.busy_counter", "Busy counter")
define("uint16", "tailer.pps_counter", "PPS counter")
define("uint32", "tailer.tai_seconds", "TAI second of the last read-out")
define("bool", "tailer.time_valid", "Time valid")
define("bool", "tailer.running", "Running")
define("string", "tailer.format", "Format version")
define("string", "command", "Command")
define("string", "command.value", "Value")
define("bool", "command.echo", "Echo")
ticks.fields = fields

local malformed = ProtoExpert.new(
  "ticks.malformed", "Malformed bunch", expert.group.MALFORMED, expert.severity.ERROR)
ticks.experts = { malformed }

local function bits(number, shift, width)
  return math.floor(math.floor(number / 2 ^ shift) % 2 ^ width)
end

-- The greatest value that has these low bits and is not above the limit.
local function at_most(limit, low, modulus)
  return limit - (limit - low) % modulus
end

local CLASSES = {
  [1] = "calibration", [2] = "single_pe", [4] = "software", [8] = "pedestal", [16] = "slow_control",
}

local function class_of(spi)
  -- A time-out, 0xAAAA, has several type bits, and so is unknown like any such word.
  local special = bits(spi, 2, 5)
  if special == 0 and bits(spi, 0, 2) ~= 0 then
    return "physics"
  end
  return CLASSES[special] or "unknown"
end

-- Rebuilds full values from their low bits, backwards from the tailer.
local function read_triggers(tvb, count, tailer)
  local readout, busy, pps = tailer(4, 4):uint() + 127, tailer(8, 4):uint() + 127, tailer(12, 2):uint() + 1
  local triggers = {}
  for i = count, 1, -1 do
    local range = tvb((i - 1) * TRIGGER_BYTES, TRIGGER_BYTES)
    local flags, time = range(4, 4):uint(), range(8, 4):uint()
    readout = at_most(readout, range(2, 1):uint(), 256)
    busy = at_most(busy, range(3, 1):uint(), 256)
    pps = at_most(pps, bits(flags, 30, 2), 4)
    local second = at_most(tailer(14, 4):uint() + 1, bits(flags, 28, 2), 4)
    triggers[i] = {
      range = range,
      second = second < 0 and second + 4 or second,
      nanoseconds = bits(time, 4, 28) * 8 + bits(time, 0, 3),
      busy = bits(flags, 27, 1) == 1,
      time_valid = bits(flags, 26, 1) == 1,
      clock = bits(flags, 0, 26),
      readout_counter = readout % 4294967296,
      busy_counter = busy % 4294967296,
      pps = pps % 65536,
    }
  end
  return triggers
end

-- Each board's newest read-out trigger, and that trigger as it was at each frame that needs it.
local newest, anchors = {}, {}
function ticks.init()
  newest, anchors = {}, {}
end

-- With only busy triggers the tailer's second may be old, so count PPS from the last read-out.
-- Returns whether the seconds are certain.
local function date(triggers, tailer_second, pinfo)
  local board = tostring(pinfo.src) .. ":" .. pinfo.dst_port
  for i = #triggers, 1, -1 do
    if not triggers[i].busy then
      if not pinfo.visited then
        newest[board] = { second = triggers[i].second, pps = triggers[i].pps }
      end
      return true
    end
  end
  if not pinfo.visited and #triggers > 0 then
    anchors[pinfo.number] = newest[board]
  end
  local anchor = anchors[pinfo.number]
  if not anchor then
    return false
  end
  local function second_of(trigger)
    return anchor.second + (trigger.pps - anchor.pps) % 65536
  end
  local first = second_of(triggers[1])
  if tailer_second < anchor.second or first < tailer_second or first % 4 ~= triggers[1].second % 4 then
    return false
  end
  for _, trigger in ipairs(triggers) do
    trigger.second = second_of(trigger)
  end
  return true
end

local function show_trigger(tree, trigger, certain)
  local range, spi = trigger.range, trigger.range(0, 2):uint()
  local item = tree:add(range, string.format(
    "Trigger: TAI %d.%09d, %s%s", trigger.second, trigger.nanoseconds, class_of(spi), trigger.busy and ", busy" or ""))
  item:add(fields.tai_seconds, range(4, 1), trigger.second)
  item:add(fields.nanoseconds, range(8, 4), trigger.nanoseconds)
  item:add(fields.second_uncertain, range(4, 1), not certain)
  item:add(fields.time_valid, range(4, 1), trigger.time_valid)
  item:add(fields.busy, range(4, 1), trigger.busy)
  item:add(fields.readout_counter, range(2, 1), trigger.readout_counter)
  item:add(fields.busy_counter, range(3, 1), trigger.busy_counter)
  item:add(fields.pps_counter, range(4, 1), trigger.pps)
  item:add(fields.clock_counter, range(4, 4), trigger.clock)
  item:add(fields.spi, range(0, 2))
  item:add(fields.trigger_class, range(0, 2), class_of(spi))
  if trigger.nanoseconds >= TICKS_PER_SECOND * 8 then
    item:add_proto_expert_info(malformed, "The 8 ns ticks make a whole second or more")
  end
end

local function trigger_count(length)
  local count = math.floor((length - TAILER_BYTES) / TRIGGER_BYTES)
  if count >= 0 and count <= MAX_TRIGGERS and count * TRIGGER_BYTES + TAILER_BYTES == length then
    return count
  end
end

local function show_bunch(tvb, pinfo, tree)
  local count = trigger_count(tvb:len())
  if not count or tvb:len() < tvb:reported_len() then
    tree:add_proto_expert_info(malformed, "Not a whole 20-byte tailer after 0 to 25 triggers of 12 bytes")
    return "Malformed bunch"
  end
  local tailer = tvb(count * TRIGGER_BYTES, TAILER_BYTES)
  local flags, format = tailer(18, 1):uint(), tailer(19, 1):uint()
  tree:add(fields.bunch_counter, tailer(0, 4))
  tree:add(fields.triggers, tvb(), count):set_generated()
  local triggers = read_triggers(tvb, count, tailer)
  local certain = date(triggers, tailer(14, 4):uint(), pinfo)
  for _, trigger in ipairs(triggers) do
    show_trigger(tree, trigger, certain)
  end
  local item = tree:add(tailer, "Tailer")
  item:add(fields["tailer.readout_counter"], tailer(4, 4))
  item:add(fields["tailer.busy_counter"], tailer(8, 4))
  item:add(fields["tailer.pps_counter"], tailer(12, 2))
  item:add(fields["tailer.tai_seconds"], tailer(14, 4))
  item:add(fields["tailer.time_valid"], tailer(18, 1), bits(flags, 7, 1) == 1)
  item:add(fields["tailer.running"], tailer(18, 1), bits(flags, 6, 1) == 1)
  item:add(fields["tailer.format"], tailer(19, 1), string.format("%d.%d", bits(format, 4, 4), bits(format, 0, 4)))
  return (count == 0 and "Heartbeat" or string.format("Bunch of %d", count))
    .. (bits(flags, 6, 1) == 1 and "" or ", not running")
    .. (bits(flags, 7, 1) == 1 and "" or ", time not valid")
end

-- The value of a command begins at bit 4, so its bytes straddle those of the word.
local function value_bytes(word, count, form, separator)
  local parts = {}
  for i = count, 1, -1 do
    parts[#parts + 1] = string.format(form, bits(word(7 - i, 2):uint(), 4, 8))
  end
  return table.concat(parts, separator)
end

-- The name that `ticks board` has for a word, and its value.
local function read_command(word)
  local high, low = word(0, 4):uint(), word(4, 4):uint()
  local code, nibble, short = bits(low, 0, 4), bits(low, 4, 4), bits(low, 4, 16)
  if code == 0 then
    return nibble == 0 and "reset" or "get-ready"
  elseif code == 1 then
    return "set-mac", value_bytes(word, 6, "%02x", ":")
  elseif code == 2 then
    return "trigger", string.format("%d.%09d s, modulo 2^25", bits(high, 0, 25), bits(low, 4, 28) * 8)
  elseif code == 3 then
    return "throttle", short == 0xFFFF and "off" or string.format("%dns", (short + 1) * 16)
  elseif code == 4 then
    return "set-ip", value_bytes(word, 4, "%d", ".")
  elseif code == 5 then
    return "spi", nibble % 2 == 1 and "on" or "off"
  elseif code == 6 then
    return "set-port", string.format("%d", short)
  end
  return "unknown"
end

local function show_command(tvb, pinfo, tree)
  local name, value = read_command(tvb())
  local echo = pinfo.src_port == COMMAND_PORT
  tree:add(fields.command, tvb(), name)
  if value then
    tree:add(fields["command.value"], tvb(), value)
  end
  tree:add(fields["command.echo"], tvb(), echo):set_generated()
  return (echo and "Echo: " or "Command: ") .. name .. (value and " " .. value or "")
end

function ticks.dissector(tvb, pinfo, tree)
  local show = tvb:reported_len() == COMMAND_BYTES and tvb:len() == COMMAND_BYTES and show_command or show_bunch
  pinfo.cols.protocol = "TiCkS"
  pinfo.cols.info = show(tvb, pinfo, tree:add(ticks, tvb()))
  return tvb:len()
end

local udp_ports = DissectorTable.get("udp.port")
udp_ports:add(DATA_PORT, ticks)
udp_ports:add(COMMAND_PORT, ticks)

-- Boards may send to any port. A bunch is known by its length, its spare bits and its version.
ticks:register_heuristic("udp", function(tvb, pinfo, tree)
  local length = tvb:len()
  if not trigger_count(length) or tvb(length - 2, 2):uint() % 0x4000 ~= KNOWN_FORMAT then
    return false
  end
  ticks.dissector(tvb, pinfo, tree)
  return true
end)
